import { execFileSync, execSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface Runtime {
  readonly major: number;
  readonly version: string;
  readonly executable: string;
}

/** The Node of this major version: the running one, or else the one that npm publishes. */
export function runtimeOf(major: number): Runtime {
  const executable = process.versions.node.startsWith(`${major}.`)
    ? process.execPath
    : execSync(`npx -y node@${major} -p process.execPath`, { encoding: 'utf8' }).trim();
  return { major, executable, version: execFileSync(executable, ['-v'], { encoding: 'utf8' }).trim() };
}

/** Runs a script in a process of its own, and gives the number that it prints. */
export function figureFrom(runtime: Runtime, script: URL, ...args: string[]): number {
  // On Node 20, cockatiel's bursts draw that warning.
  const flags = [
    '--expose-gc',
    '--disable-warning=MaxListenersExceededWarning',
    fileURLToPath(script),
    ...args,
  ];
  const output = execFileSync(runtime.executable, flags, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const figure = Number.parseFloat(output);
  if (Number.isNaN(figure)) throw new Error(`${flags.join(' ')} printed no figure: ${output}`);
  return figure;
}
