import type { BuildContext } from '../catalogue/context.js';
import { DefinitionError } from '../catalogue/definition-error.js';
import type { Kind } from '../catalogue/factory.js';
import { reference } from '../catalogue/kinds.js';
import type { KeyResolver } from '../catalogue/supplied.js';

const address: KeyResolver = ({ client }) => client.address;
const named = reference('keyResolvers', { address });

function byHeader(name: string): KeyResolver {
  return ({ request }) => request.headers.get(name);
}

function byQuery(name: string): KeyResolver {
  return ({ request }) => new URLSearchParams(request.query).get(name) ?? undefined;
}

/** `address`, `header:Name`, `query:name`, a function, or the name of one in the extensions. */
export const keyResolver: Kind<KeyResolver, KeyResolver | string> = {
  read(written, context) {
    const [, source, name] =
      (typeof written === 'string' && /^(header|query):\s*(\S+)$/i.exec(written.trim())) || [];
    if (name !== undefined) return source!.toLowerCase() === 'header' ? byHeader(name) : byQuery(name);
    try {
      return named.read(written, context);
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      throw new DefinitionError(`${error.message} Built in are 'address', 'header:Name' and 'query:name'.`);
    }
  },
};

/** As in Spring, an application's only resolver needs no naming. */
export function defaultKeyResolver({ supplied }: BuildContext): KeyResolver {
  const resolvers = Object.values(supplied.keyResolvers ?? {});
  return resolvers.length === 1 ? resolvers[0]! : address;
}
