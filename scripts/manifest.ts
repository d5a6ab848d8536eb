import { COMMANDS, ENTRIES } from './entries.ts';

/** The name in dist of a command's file, without its extension. */
export const commandFile = (command: string): string => `${command}.bin`;

function conditions(entry: string): object {
  return {
    import: { types: `./dist/${entry}.d.mts`, default: `./dist/${entry}.mjs` },
    require: { types: `./dist/${entry}.d.cts`, default: `./dist/${entry}.cjs` },
  };
}

/** The fields of package.json that follow from the list of entries. */
export function generatedFields(): Record<'exports' | 'typesVersions' | 'bin', object | undefined> {
  const subpaths = Object.keys(ENTRIES).filter((entry) => entry !== 'index');
  const commands = Object.keys(COMMANDS).map((command) => [command, `dist/${commandFile(command)}.cjs`]);
  return {
    exports: {
      '.': conditions('index'),
      ...Object.fromEntries(subpaths.map((entry) => [`./${entry}`, conditions(entry)])),
      './package.json': './package.json',
    },
    typesVersions: { '*': Object.fromEntries(subpaths.map((entry) => [entry, [`./dist/${entry}.d.cts`]])) },
    bin: commands.length > 0 ? Object.fromEntries(commands) : undefined,
  };
}
