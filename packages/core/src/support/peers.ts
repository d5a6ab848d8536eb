import { createRequire } from 'node:module';
import { HystrixDefinitionException } from '../exceptions.js';

/**
 * Loads an optional peer when it is first needed, or only the dependency of it that is named as `part`.
 * `user` is the subject of the error: what needs it.
 */
export function requirePeer<Peer>(name: string, user: string, part?: string): Peer {
  const require = createRequire(import.meta.url);
  try {
    require.resolve(name);
  } catch (cause) {
    throw new HystrixDefinitionException(`${user} needs the package ${name}. Run: npm install ${name}`, {
      cause,
    });
  }
  return (part === undefined ? require(name) : createRequire(require.resolve(name))(part)) as Peer;
}
