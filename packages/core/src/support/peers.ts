import { createRequire } from 'node:module';
import { HystrixDefinitionException } from '../exceptions.js';

/** Loads an optional peer when it is first needed. `user` is the subject of the error: what needs it. */
export function requirePeer<Peer>(name: string, user: string): Peer {
  const require = createRequire(import.meta.url);
  try {
    require.resolve(name);
  } catch (cause) {
    throw new HystrixDefinitionException(`${user} needs the package ${name}. Run: npm install ${name}`, {
      cause,
    });
  }
  return require(name) as Peer;
}
