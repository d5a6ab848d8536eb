import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { browserBundle } from './scripts/browser-bundle.ts';
import { builtinsWithoutRequire, esmWrappers, MODULE_URL } from './scripts/build-plugins.ts';
import { COMMANDS, ENTRIES } from './scripts/entries.ts';
import { commandFile } from './scripts/manifest.ts';

const commands = Object.entries(COMMANDS).map(([command, source]) => [commandFile(command), source]);

/** One chunk, since a name from another is read through a getter, which a call would pay for many times. */
const ENGINE = /packages[\\/]core[\\/]src[\\/](?!testing|entries[\\/](ambient|testing))(?!.*\.d\.ts$)/;

// `@hystrix-ts/*` resolves through tsconfig.json's paths, as npm links no workspace when it builds a git URL.
export default defineConfig({
  entry: { ...ENTRIES, ...Object.fromEntries(commands) },
  format: 'cjs',
  platform: 'node',
  fixedExtension: true,
  cjsDefault: false,
  outputOptions: (options, _format, { cjsDts }) => ({
    ...options,
    // The source is written for strict mode, which CommonJS has to ask for.
    strict: true,
    // The declarations keep theirs. In the code they would only slow the import.
    comments: { jsdoc: cjsDts },
    codeSplitting: { groups: [{ name: 'engine', test: ENGINE }] },
  }),
  nodeProtocol: true,
  dts: true,
  // Dependencies and peers stay external; inlining any other library is an error.
  deps: { onlyBundle: [] },
  define: { 'import.meta.url': MODULE_URL },
  plugins: [browserBundle(), builtinsWithoutRequire(), esmWrappers()],
  checks: { legacyCjs: false, pluginTimings: false },
  failOnWarn: true,
  report: false,
  // Old files go only once the new ones are written, so whatever runs against dist keeps working.
  clean: false,
  hooks: {
    'build:done'({ chunks, options: { outDir } }) {
      const wanted = new Set(chunks.map((chunk) => chunk.fileName));
      for (const command of Object.keys(COMMANDS)) wanted.delete(`${commandFile(command)}.d.cts`);
      for (const file of readdirSync(outDir)) {
        if (!wanted.has(file)) rmSync(join(outDir, file), { recursive: true, force: true });
      }
    },
  },
});
