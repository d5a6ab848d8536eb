import { dirname, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');
const ANY = 'any';

/** What each package's source may import besides Node: other workspace packages, and outside libraries. */
const MAY_IMPORT = {
  core: { packages: [], libraries: [] },
  decorators: { packages: ['core'], libraries: ['reflect-metadata'] },
  integrations: { packages: ['core', 'decorators'], libraries: ANY },
  transformer: { packages: ['core'], libraries: ['typescript', '@typescript/typescript6'] },
  config: { packages: ['core'], libraries: ANY },
  monitoring: { packages: ['core'], libraries: ANY },
  gateway: { packages: ['core', 'config', 'monitoring'], libraries: ANY },
  cli: {
    packages: ['core', 'decorators', 'integrations', 'transformer', 'config', 'monitoring', 'gateway'],
    libraries: ANY,
  },
  benchmarks: { packages: ANY, libraries: ANY },
};

const allows = (list, name) => list === ANY || list.includes(name);

/** The package that a path lies in, and whether it lies in that package's source. */
function locate(path) {
  const [top, name, folder] = relative(ROOT, path).split(sep);
  return top === 'packages' ? { name, isSource: folder === 'src' } : { isSource: false };
}

function relativeFault(from, to) {
  if (from.isSource && !(to.isSource && to.name === from.name))
    return `A relative import stays inside packages/${from.name}/src. Reach another package as '@hystrix-ts/<name>'.`;
  if (to.isSource && to.name !== from.name)
    return `Import '@hystrix-ts/${to.name}' or an entry point, not that package's files.`;
  return undefined;
}

function namedFault(from, specifier) {
  const library = /^(@[^/]+\/)?[^/]*/.exec(specifier)[0];
  const workspace = /^@hystrix-ts\/(.+)/.exec(library)?.[1];
  if (workspace && library !== specifier) return `Packages meet only at their index.ts: import '${library}'.`;
  if (!from.isSource || specifier.startsWith('node:')) return undefined;

  const may = MAY_IMPORT[from.name];
  if (!may) return `Add ${from.name} to the table in scripts/eslint-boundaries.js.`;
  if (library === 'hystrix-ts' && may.packages !== ANY)
    return `Source imports '@hystrix-ts/<name>', not the published package.`;
  if (workspace ? allows(may.packages, workspace) : allows(may.libraries, library)) return undefined;
  return `${from.name} may not import '${library}' (scripts/eslint-boundaries.js lists what it may).`;
}

/** An ESLint rule: packages meet only at their `index.ts`, and imports run one way. */
export const boundaries = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = locate(context.filename);
    function check(node) {
      const specifier = node?.value ?? node?.quasis?.[0].value.cooked;
      if (typeof specifier !== 'string') return;
      const message = specifier.startsWith('.')
        ? relativeFault(from, locate(resolve(dirname(context.filename), specifier)))
        : namedFault(from, specifier);
      if (message) context.report({ node, message });
    }
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': (
        node,
      ) => check(node.source),
      'CallExpression:matches([callee.name=require], [callee.callee.name=createRequire])': (node) =>
        check(node.arguments[0]),
    };
  },
};
