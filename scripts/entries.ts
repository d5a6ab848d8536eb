/** Each entry point of the published package, with the source file that it is built from. */
export const ENTRIES: Readonly<Record<string, string>> = {
  index: 'packages/decorators/src/entries/main.ts',
  core: 'packages/core/src/entries/core.ts',
  ambient: 'packages/core/src/entries/ambient.ts',
};
