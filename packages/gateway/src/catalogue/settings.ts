import type { BuildContext } from './context.js';
import { DefinitionError } from './definition-error.js';
import type { Kind } from './factory.js';

/** A setting under the gateway's prefix. A blank one is none. */
export function readSetting<V, W>(key: string, kind: Kind<V, W>, context: BuildContext): V | undefined {
  const written = context.setting(key);
  try {
    return written === undefined || written === '' ? undefined : kind.read(written, context);
  } catch (error) {
    throw error instanceof DefinitionError
      ? new DefinitionError(`the setting '${key}' ${error.message}`)
      : error;
  }
}
