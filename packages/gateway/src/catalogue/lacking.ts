/** What Spring Cloud Gateway has and this gateway lacks. */
export const LACKING_PREDICATES: readonly string[] = ['CloudFoundryRouteService', 'ReadBody', 'Version'];

export const LACKING_FILTERS: readonly string[] = [
  'CacheRequestBody',
  'JsonToGrpc',
  'LocalResponseCache',
  'RemoveJsonAttributesResponseBody',
  'RequestHeaderSize',
  'RequestHeaderToRequestUri',
  'RewriteRequestParameter',
  'SetRequestUri',
  'TokenRelay',
];
