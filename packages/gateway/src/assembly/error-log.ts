import { describe } from '@hystrix-ts/core';
import type { GatewayExchange } from '../exchange/exchange.js';
import { GatewayError } from '../exchange/gateway-error.js';

/** In an outage every request fails, and a line for each would bury the cause and slow the gateway. */
const PERIOD = 10_000;
const MOST_LINES_A_PERIOD = 50;

/** Writes each distinct failure of a route once in a period. It leaves out the path, which may hold a secret. */
export function errorLog(
  write: (line: string) => void,
): (error: Error, exchange: GatewayExchange | undefined) => void {
  const written = new Set<string>();
  let periodEnd = 0;
  return (error, exchange) => {
    if (exchange === undefined) return write(error.message);
    const now = performance.now();
    if (now > periodEnd) {
      written.clear();
      periodEnd = now + PERIOD;
    }
    if (written.size >= MOST_LINES_A_PERIOD) return;
    const subject = exchange.routeId === undefined ? 'A request' : `Route ${describe(exchange.routeId)}`;
    const line = `${subject} failed: ${error instanceof GatewayError ? error.message : describe(error)}`;
    if (!written.has(line)) write(line);
    written.add(line);
  };
}
