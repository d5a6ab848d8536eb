import { spawn } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of the checkout. */
export const ROOT = fileURLToPath(new URL('../../../..', import.meta.url));

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  /** Milliseconds until the process is killed. */
  timeout?: number;
}

/** A user's environment: this Node first on the path, and nothing that leads back into the checkout. */
function userEnvironment() {
  const { NODE_PATH: _modules, NODE_OPTIONS: _options, NODE_DEBUG: _debug, PATH = '', ...rest } = process.env;
  const paths = PATH.split(delimiter).filter((path) => !path.startsWith(ROOT));
  return { ...rest, PATH: [dirname(process.execPath), ...paths].join(delimiter) };
}

/** Runs a program to its end. `code` is null if it had to be killed. */
export function attempt(program: string, args: string[], { cwd, env, timeout = 170_000 }: RunOptions = {}) {
  return new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    const child = spawn(program, args, {
      cwd,
      timeout,
      env: { ...userEnvironment(), ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
  });
}

/** Runs a program that must succeed, and throws with its output if it does not. */
export async function run(program: string, args: string[], options?: RunOptions) {
  const { code, stdout, stderr } = await attempt(program, args, options);
  if (code === 0) return { stdout, stderr };
  const ending = code === null ? 'was killed' : `exited with ${code}`;
  throw new Error(`${program} ${args.join(' ')} ${ending}:\n${stdout}${stderr}`);
}

/** Installs a package into a folder, as a user of npm would. */
export function npmInstall(source: string, cwd: string, timeout?: number) {
  return run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source], { cwd, timeout });
}
