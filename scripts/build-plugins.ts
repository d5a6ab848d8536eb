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

function wrapperCode(target: string, exported: readonly string[]): string {
  const names = exported.filter((name) => name !== 'default');
  const named = `export { ${names.join(', ')} } from '${target}';\n`;
  if (!exported.includes('default')) return named;
  // Node gives all of `module.exports` as the default; some bundlers have unwrapped it already.
  return `${named}import entry from '${target}';\nexport default entry.default ?? entry;\n`;
}

function wrapperTypes(target: string, exported: readonly string[]): string {
  const named = `export * from '${target}';\n`;
  if (!exported.includes('default')) return named;
  return `${named}import entry = require('${target}');\nexport default entry.default;\n`;
}

/** Gives each entry an ES module that hands on the CommonJS one, so that a program has one engine. */
export function esmWrappers(): Rolldown.Plugin {
  return {
    name: 'esm-wrappers',
    generateBundle(_options, bundle) {
      for (const entry of Object.keys(ENTRIES)) {
        const chunk = bundle[`${entry}.cjs`];
        if (chunk?.type !== 'chunk') continue;
        const target = `./${chunk.fileName}`;
        this.emitFile({
          type: 'asset',
          fileName: `${entry}.mjs`,
          source: wrapperCode(target, chunk.exports),
        });
        this.emitFile({
          type: 'asset',
          fileName: `${entry}.d.mts`,
          source: wrapperTypes(target, chunk.exports),
        });
      }
    },
  };
}
