import { ModifyRequestBody, ModifyResponseBody } from '../filters/bodies.js';
import { RewriteLocationResponseHeader } from '../filters/location.js';
import { PrefixPath, RewritePath, SetPath, StripPrefix } from '../filters/path.js';
import {
  AddRequestHeader,
  AddRequestHeadersIfNotPresent,
  MapRequestHeader,
  PreserveHostHeader,
  RemoveNonProxyHeaders,
  RemoveRequestHeader,
  SetRequestHeader,
  SetRequestHostHeader,
} from '../filters/request-headers.js';
import { AddRequestParameter, RemoveRequestParameter } from '../filters/request-parameters.js';
import { RequestSize } from '../filters/request-size.js';
import {
  AddResponseHeader,
  DedupeResponseHeader,
  RemoveResponseHeader,
  RewriteResponseHeader,
  SetResponseHeader,
} from '../filters/response-headers.js';
import { SecureHeaders } from '../filters/secure-headers.js';
import { SaveSession } from '../filters/session.js';
import { RedirectTo, SetStatus } from '../filters/status.js';
import { RemoteAddr, XForwardedRemoteAddr } from '../predicates/address.js';
import { Host } from '../predicates/host.js';
import { Path } from '../predicates/path.js';
import { Cookie, Header, Method, Query } from '../predicates/request.js';
import { After, Before, Between } from '../predicates/time.js';
import { Weight } from '../predicates/weight.js';
import { CircuitBreaker, Hystrix } from '../resilience/circuit-filters.js';
import { FallbackHeaders } from '../resilience/fallback-headers.js';
import { RequestRateLimiter } from '../resilience/rate-limiter.js';
import { Retry } from '../resilience/retry-filter.js';

export const PREDICATES = {
  After,
  Before,
  Between,
  Cookie,
  Header,
  Host,
  Method,
  Path,
  Query,
  RemoteAddr,
  Weight,
  XForwardedRemoteAddr,
};

export const FILTERS = {
  AddRequestHeader,
  AddRequestHeadersIfNotPresent,
  AddRequestParameter,
  AddResponseHeader,
  CircuitBreaker,
  DedupeResponseHeader,
  FallbackHeaders,
  Hystrix,
  MapRequestHeader,
  ModifyRequestBody,
  ModifyResponseBody,
  PrefixPath,
  PreserveHostHeader,
  RedirectTo,
  RemoveNonProxyHeaders,
  RemoveRequestHeader,
  RemoveRequestParameter,
  RemoveResponseHeader,
  RequestRateLimiter,
  RequestSize,
  Retry,
  RewriteLocationResponseHeader,
  RewritePath,
  RewriteResponseHeader,
  SaveSession,
  SecureHeaders,
  SetPath,
  SetRequestHeader,
  SetRequestHostHeader,
  SetResponseHeader,
  SetStatus,
  StripPrefix,
};

/** Other spellings that tutorials use. */
export const FILTER_ALIASES: Readonly<Record<string, keyof typeof FILTERS>> = {
  SetRequestHost: 'SetRequestHostHeader',
};
