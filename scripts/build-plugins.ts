import type { Rolldown } from 'tsdown';
import { ENTRIES } from './entries.ts';

// An application bundled as ESM has no `require` for Node's own modules, and no `__filename`.
const builtin = (name: string): string => `process.getBuiltinModule("${name}")`;

/**
 * What `import.meta.url` becomes, so that `createRequire(import.meta.url)` finds optional peers from the
 * source and from dist alike. Inside an ESM bundle it looks for them beside the running script.
 */
export const MODULE_URL = `${builtin('node:url')}.pathToFileURL(typeof __filename === "string" ? __filename : process.argv[1] ?? "index.js").href`;

/** Loads Node's own modules without `require`. */
export function builtinsWithoutRequire(): Rolldown.Plugin {
  return {
    name: 'builtins-without-require',
    renderChunk(code, { fileName }) {
      if (!fileName.endsWith('.cjs')) return null;
      return code.replace(/(?<![\w$.])require\("(node:[\w/]+)"\)/g, (_call, name: string) => builtin(name));
    },
  };
}

/**
 * The files that make an entry importable. The module reaches the CommonJS file through a one-line bridge,
 * because Node 20 scans whatever CommonJS it imports for exports, which takes as long as loading the engine.
 */
function wrapperFiles(entry: string, exported: readonly string[]): Record<string, string> {
  const names = exported.filter((name) => name !== 'default');
  const code = [
    `import { entry } from './${entry}.bridge.cjs';`,
    `export const { ${names.join(', ')} } = entry;`,
  ];
  const types = [`export * from './${entry}.cjs';`];
  if (exported.includes('default')) {
    code.push('export default entry.default;');
    types.push(`import entry = require('./${entry}.cjs');`, 'export default entry.default;');
  }
  return {
    [`${entry}.bridge.cjs`]: `exports.entry = require('./${entry}.cjs');`,
    [`${entry}.mjs`]: code.join('\n'),
    [`${entry}.d.mts`]: types.join('\n'),
  };
}

/** Gives each entry an ES module that hands on the CommonJS one, so that a program has one engine. */
export function esmWrappers(): Rolldown.Plugin {
  return {
    name: 'esm-wrappers',
    generateBundle(_options, bundle) {
      for (const entry of Object.keys(ENTRIES)) {
        const chunk = bundle[`${entry}.cjs`];
        if (chunk?.type !== 'chunk') continue;
        for (const [fileName, source] of Object.entries(wrapperFiles(entry, chunk.exports))) {
          this.emitFile({ type: 'asset', fileName, source: `${source}\n` });
        }
      }
    },
  };
}
