import { HystrixDefinitionException } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import { refreshConfig } from '../sources/live-source.js';

/** What is used of the request of `node:http`, `node:http2` or Express. */
interface RefreshRequest {
  readonly method?: string | undefined;
}

interface RefreshResponse {
  readonly headersSent: boolean;
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body: string): unknown;
}

export type RefreshHandler = (request: RefreshRequest, response: RefreshResponse) => void;

function answer(response: RefreshResponse, status: number, body: unknown): void {
  // A timeout in front of this handler may have answered already.
  if (response.headersSent) return;
  response.writeHead(status, {
    allow: 'POST',
    'cache-control': 'no-store',
    'content-type': 'application/json',
    'x-content-type-options': 'nosniff',
  });
  response.end(JSON.stringify(body));
}

/** Only our own messages are known to hold no secret. */
function messageOf(failure: unknown): string {
  return failure instanceof HystrixConfigException ? failure.message : 'A source could not be refreshed.';
}

const handle: RefreshHandler = (request, response) => {
  if (request.method !== 'POST') return answer(response, 405, { error: 'Refresh with POST.' });
  refreshConfig().then(
    (keys) => answer(response, 200, keys),
    (failure: unknown) => answer(response, 500, { error: messageOf(failure) }),
  );
};

/**
 * Spring's `/actuator/refresh`, mounted bare or called: `POST` refreshes every open source, and is answered with
 * the keys that changed. It checks no credentials.
 */
export function refreshHandler(): RefreshHandler;
export function refreshHandler(request: RefreshRequest, response: RefreshResponse): void;
export function refreshHandler(request?: RefreshRequest, response?: RefreshResponse): RefreshHandler | void {
  if (request === undefined) return handle;
  if (typeof response?.writeHead === 'function') return handle(request, response);
  throw new HystrixDefinitionException(
    'refreshHandler takes no options, and needs the request and response of node:http or Express. ' +
      'In Fastify or Koa, answer with the result of refreshConfig().',
  );
}
