import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { attempt } from '../support/process.js';
import { dependency } from '../support/project.js';
import { BAD_VALUE, compilerProject, DISAGREEING, service, tsconfig } from './project.js';

const GOOD = service("@HystrixCommand({ fallbackMethod: 'guest', timeout: 300 })");

describe('the hystrix command', () => {
  const project = compilerProject({}, []);

  it("prints the package's version and its help without TypeScript", async () => {
    const { version } = JSON.parse(project.read('node_modules/hystrix-ts/package.json'));
    expect(await project.hystrix('--version')).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
    expect((await project.hystrix('check', '--help')).stdout).toContain('-p, --project <path>');
    expect(await project.hystrix('chek')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("'check'"),
    });
  });

  it('is quiet when its reader has gone', async () => {
    const child = spawn(process.execPath, ['node_modules/.bin/hystrix', '--help'], { cwd: project.dir });
    child.stdout.destroy();
    const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([errors.join(''), code]).toEqual(['', 0]);
  });
});

describe('hystrix check', () => {
  it('lists commands, passes with warnings and writes nothing', async () => {
    const project = compilerProject({ ...DISAGREEING, 'src/users.ts': GOOD });
    const { code, stdout } = await project.hystrix('check', '--list');
    expect(stdout).toMatch(/^Users\.getUser +getUser +Users +Users +guest +300 ms +src\/users\.ts:\d$/m);
    expect(stdout).toMatch(/^src\/[ab]\.ts\(3,\d+\): warning HX\d+: /m);
    expect(stdout).toContain('Checked 3 commands: 0 errors, ');
    expect([code, existsSync(join(project.dir, 'dist'))]).toEqual([0, false]);
  });

  it('follows extends and unbuilt references, and reports each thing once', async () => {
    const part = (references) => ({ extends: '../base.json', include: ['*.ts'], references });
    const project = compilerProject({
      'base.json': tsconfig({ composite: true, rootDir: '.' }, {}),
      'tsconfig.json': { files: [], references: [{ path: 'app' }, { path: 'lib' }] },
      'lib/tsconfig.json': part([]),
      'lib/users.ts': BAD_VALUE,
      'app/tsconfig.json': part([{ path: '../lib' }]),
      'app/admins.ts': `import { HystrixCommand } from 'hystrix-ts';
        import { Users } from '../lib/users.js';
        export class Admins extends Users { @HystrixCommand({ fallbackMethod: 'guest' }) async find() { return ''; } }`,
    });
    const { code, stdout } = await project.hystrix('check', '-p', '.', '--json');
    const { findings, commands } = JSON.parse(stdout);
    expect(findings).toMatchObject([{ severity: 'error', file: 'lib/users.ts', line: 3 }]);
    expect(commands).toContainEqual(expect.objectContaining({ class: 'Admins', method: 'find' }));
    expect(code).toBe(1);
  });

  it("uses the project's TypeScript 5, and the nearest tsconfig.json above", async () => {
    const { dir } = compilerProject({ 'src/users.ts': BAD_VALUE }, []);
    symlinkSync(dependency('typescript5'), join(dir, 'node_modules/typescript'), 'junction');
    const bin = join(dir, 'node_modules/.bin/hystrix');
    const { code, stdout } = await attempt(process.execPath, [bin, 'check'], { cwd: join(dir, 'src') });
    expect(stdout).toMatch(/^users\.ts\(3,30\): error HX93003: .*-5\. Change the value/);
    expect(code).toBe(1);
  });

  it('under TypeScript 7 names the package that it needs, and then uses it', async () => {
    const files = { 'tsconfig.json': tsconfig({ checkers: 2 }), 'src/users.ts': BAD_VALUE };
    const project = compilerProject(files, ['@typescript/typescript6']);
    const bare = compilerProject(files, []);
    for (const { dir } of [project, bare])
      symlinkSync(dependency('typescript7'), join(dir, 'node_modules/typescript'), 'junction');
    const refusal = await bare.hystrix('check');
    expect(refusal.stderr).toMatch(/TypeScript 7.*npm install --save-dev @typescript\/typescript6\n/);
    expect(refusal.stderr).toContain('add @typescript/native@npm:typescript@7.');
    const { code, stdout } = await project.hystrix('check');
    expect(stdout).toMatch(/^src\/users\.ts\(3,\d+\): error HX\d+: /);
    expect([refusal.code, code]).toEqual([1, 1]);
  });

  const faulty = compilerProject({
    'broken.json': '{ "compilerOptions": ',
    'orphan.json': { extends: './gone.json' },
    'dangling.json': { files: [], references: [{ path: 'gone' }] },
    'empty.json': { include: ['nothing'] },
    'unresolved.json': tsconfig({}, { files: ['entry.ts'] }),
    'entry.ts': "import { defineCommand } from 'hystrix-ts/cor';",
    'src/users.ts': 'class {{',
  });

  it.each([
    ['gone.json', 'gone.json does not exist'],
    ['src', 'tsconfig.json does not exist'],
    ['broken.json', 'broken.json(1,'],
    ['orphan.json', 'gone.json'],
    ['dangling.json', 'gone/tsconfig.json'],
    ['empty.json', 'No input files were found'],
    ['unresolved.json', "cannot resolve 'hystrix-ts/cor'"],
    ['tsconfig.json', 'Mend the syntax first:\nsrc/users.ts(1,'],
  ])('explains why -p %s cannot be checked', async (path, cause) => {
    const { code, stdout, stderr } = await faulty.hystrix('check', '-p', path);
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});
