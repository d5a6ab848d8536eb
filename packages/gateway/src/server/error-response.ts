import { STATUS_CODES } from 'node:http';
import { GatewayError } from '../exchange/gateway-error.js';
import { type GatewayResponse, respond } from '../exchange/messages.js';

/** In the shape of Spring's. A cause on the gateway's side goes to the log, since it may name inner hosts. */
export function errorResponse(error: unknown, path: string): GatewayResponse {
  const status = error instanceof GatewayError ? error.status : 500;
  const body = {
    timestamp: new Date().toISOString(),
    path,
    status,
    error: STATUS_CODES[status],
    ...(status < 500 && { message: (error as GatewayError).message }),
  };
  const headers = { 'Content-Type': 'application/json', 'X-Content-Type-Options': 'nosniff' };
  return respond(status, headers, JSON.stringify(body));
}
