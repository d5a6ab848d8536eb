import { createRequire } from 'node:module';
import type { TypeScript } from '../analyser/types.js';

const OLD_API = '@typescript/typescript6';

export interface Compiler {
  readonly ts: TypeScript;
  /** Whether it stands in for a newer one, whose options it may not know. */
  readonly isStandIn: boolean;
}

/** From the project if it is there, and otherwise from beside this package. */
function locate(request: string, configFile: string): string | undefined {
  for (const origin of [configFile, import.meta.url]) {
    try {
      return createRequire(origin).resolve(request);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** The project's own TypeScript; version 7 has no API to call, so there version 6 stands in. */
export function loadCompiler(configFile: string): Compiler {
  const load = createRequire(configFile);
  const manifest = locate('typescript/package.json', configFile);
  const version = manifest && (load(manifest) as { version: string }).version;
  const major = Number.parseInt(version ?? '');
  if (major === 5 || major === 6)
    return { ts: createRequire(manifest!)('./') as TypeScript, isStandIn: false };

  const standIn = locate(OLD_API, configFile);
  if (standIn !== undefined) return { ts: load(standIn) as TypeScript, isStandIn: true };
  const install = `Run: npm install --save-dev ${OLD_API}`;
  if (version === undefined)
    throw new Error(`The check needs TypeScript, and this project has none. ${install}`);
  // Of two packages with a `tsc`, npm links the one whose name sorts first, and the stand-in brings @typescript/old.
  throw new Error(
    `The check needs the compiler API of TypeScript 5 or 6, and this project has TypeScript ${version}. ${install}\n` +
      `With npm, add @typescript/native@npm:typescript@${version} too, or tsc becomes version 6.`,
  );
}
