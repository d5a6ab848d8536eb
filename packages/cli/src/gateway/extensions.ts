import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, isObject } from '@hystrix-ts/core';
import { checkExtensions, type GatewayExtensions } from '@hystrix-ts/gateway';

/** Its default export or, with none, all that it exports. */
function exportOf(module: object): unknown {
  if (!('default' in module)) return { ...module };
  const { default: main } = module;
  // CommonJS that was compiled from a module has a default of its own.
  return isObject(main) && '__esModule' in main ? exportOf({ ...main }) : main;
}

/** Runs an ES module or a CommonJS file, and checks what it exports. */
export async function loadExtensions(file: string): Promise<GatewayExtensions> {
  if (statSync(file, { throwIfNoEntry: false })?.isFile() !== true)
    throw new Error(`${file}: There is no such file. --extensions takes the path of a JavaScript module.`);
  const module: object = await import(pathToFileURL(file).href).catch((cause: NodeJS.ErrnoException) => {
    const cure = cause?.code === 'ERR_UNKNOWN_FILE_EXTENSION' ? ' Compile it to JavaScript first.' : '';
    throw new Error(`${file}: Loading it threw ${describe(cause)}.${cure}`, { cause });
  });
  const exported = exportOf(module);
  if (typeof exported !== 'object' || exported === null || Object.keys(exported).length === 0) {
    const example = 'export default { filters: {}, handlers: {} }';
    throw new Error(
      `${file}: It must export an object, as in '${example}', but exports ${describe(exported)}.`,
    );
  }
  return checkExtensions(exported, file);
}
