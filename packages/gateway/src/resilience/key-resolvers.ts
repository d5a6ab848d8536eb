import type { BuildContext } from '../catalogue/context.js';
import { DefinitionError } from '../catalogue/definition-error.js';
import type { Kind } from '../catalogue/factory.js';
import { reference, referredName } from '../catalogue/references.js';
import type { KeyResolver } from '../catalogue/supplied.js';

const BUILT_IN = "Built in are 'address', 'header:Name' and 'query:name'.";

const address: KeyResolver = ({ client }) => client.address;
const named = reference('keyResolvers', { address });

function byHeader(name: string): KeyResolver {
  return ({ request }) => request.headers.get(name);
}

function byQuery(name: string): KeyResolver {
  return ({ request }) => new URLSearchParams(request.query).get(name) ?? undefined;
}

/** A bean that stayed behind in Spring. Once the extensions have resolvers, an unknown name is a slip instead. */
function leftBean(written: unknown, { supplied }: BuildContext): string | undefined {
  const isBean = typeof written === 'string' && written.trim().startsWith('#{');
  return isBean && supplied.keyResolvers === undefined ? referredName(written) : undefined;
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
      const bean = leftBean(written, context);
      if (bean === undefined) throw new DefinitionError(`${error.message} ${BUILT_IN}`);
      context.warn(
        `the key resolver '${bean}' is not supplied, so requests are counted by the client's address. ` +
          `Put it among the extensions' keyResolvers, or name another. ${BUILT_IN}`,
        'keyResolver',
      );
      return address;
    }
  },
};

/** As in Spring, an application's only resolver needs no naming. */
export function defaultKeyResolver({ supplied }: BuildContext): KeyResolver {
  const resolvers = Object.values(supplied.keyResolvers ?? {});
  return resolvers.length === 1 ? resolvers[0]! : address;
}
