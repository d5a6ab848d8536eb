import { alias, defineFilter, optional } from '../catalogue/factory.js';
import { choice, headerName } from '../catalogue/kinds.js';
import { wholeRegex } from '../patterns/java/regex.js';
import { headerValue } from './header-kinds.js';

/** As in Spring, a location with no path is left alone. */
const LOCATION = /^([^:/]+):\/\/[^:/]+(?::\d+)?(\/v\d+)?(\/.*)$/s;

export const RewriteLocationResponseHeader = defineFilter({
  parameters: {
    stripVersion: alias(
      optional(choice('NEVER_STRIP', 'AS_IN_REQUEST', 'ALWAYS_STRIP'), 'AS_IN_REQUEST'),
      'stripVersionMode',
    ),
    locationHeaderName: optional(headerName, 'Location'),
    hostValue: optional(headerValue),
    protocols: alias(optional(wholeRegex, /^(?:https?|ftps?)$/), 'protocolsRegex'),
  },
  create:
    ({ stripVersion, locationHeaderName, hostValue, protocols }) =>
    async (exchange, next) => {
      // Read before later filters change them.
      const host = hostValue || exchange.request.headers.get('host');
      const keepsVersion =
        stripVersion === 'NEVER_STRIP' ||
        (stripVersion === 'AS_IN_REQUEST' && /^\/v\d+\//.test(exchange.request.path));
      const response = await next(exchange);
      const [, scheme, version = '', rest] =
        LOCATION.exec(response.headers.get(locationHeaderName) ?? '') ?? [];
      if (host !== undefined && scheme !== undefined && protocols.test(scheme)) {
        response.headers.set(locationHeaderName, `${scheme}://${host}${keepsVersion ? version : ''}${rest}`);
      }
      return response;
    },
});
