import { defineCommand, HystrixRuntimeException } from '@hystrix-ts/core';
import type { Exchange } from '../exchange/exchange.js';
import { GatewayError, isClientsFault } from '../exchange/gateway-error.js';
import type { GatewayResponse } from '../exchange/messages.js';
import { canBeResent, keepForResending } from '../exchange/request-body.js';
import type { Filter, Handler } from '../routing/route.js';

export interface CircuitOptions {
  /** The command key. */
  readonly name: string;
  /** Where the request is forwarded when the circuit has no answer. It may hold URI variables. */
  readonly fallbackPath: ((exchange: Exchange) => string) | undefined;
  /** The upstream's statuses that count as failures. */
  readonly statusCodes: ReadonlySet<number>;
  /** How many bytes of the request's body are kept for the fallback. */
  readonly mostBuffered: number;
}

/** The upstream answered with one of the circuit's `statusCodes`. */
export class StatusFailure extends GatewayError {
  constructor(readonly response: GatewayResponse) {
    super(502, `The upstream answered ${response.status}.`);
  }
}

const GIVEN_UP = new GatewayError(504, 'The circuit gave this attempt up.');

function answerFor(error: unknown, attempt: Exchange): GatewayResponse {
  if (error instanceof StatusFailure && attempt.abortReason === undefined) return error.response;
  attempt.abort(GIVEN_UP);
  if (!(error instanceof HystrixRuntimeException)) throw error;
  if (error.fallbackException !== undefined) throw error.fallbackException;
  throw new GatewayError(error.failureType === 'TIMEOUT' ? 504 : 503, error.message, { cause: error });
}

/** Runs the rest of the route as a command, which ends when the response's head has come. */
export function circuitFilter({ name, fallbackPath, statusCodes, mostBuffered }: CircuitOptions): Filter {
  const judge = (response: GatewayResponse): GatewayResponse => {
    if (statusCodes.has(response.status)) throw new StatusFailure(response);
    return response;
  };

  function fallBack(
    attempt: Exchange,
    _next: Handler,
    exchange: Exchange,
    error: unknown,
  ): Promise<GatewayResponse> {
    attempt.abort(GIVEN_UP);
    const spare = exchange.fork();
    spare.failure = error;
    // An answer that says "try later" needs no body, and is better than none.
    if (!canBeResent(spare.request.body)) spare.request.body = undefined;
    return exchange.forwarder(spare, fallbackPath!(exchange));
  }

  // The engine finds the exchange's signal among the arguments, so a client that leaves is no failure.
  const command = defineCommand(
    (attempt: Exchange, next: Handler, _exchange: Exchange) =>
      statusCodes.size === 0 ? next(attempt) : next(attempt).then(judge),
    {
      commandKey: name,
      groupKey: 'gateway',
      executionType: 'ASYNCHRONOUS',
      commandProperties: { 'execution.isolation.strategy': 'SEMAPHORE' },
      ignoreExceptions: [isClientsFault],
      fallback: fallbackPath && fallBack,
    },
  );

  return (exchange, next) => {
    if (fallbackPath !== undefined) keepForResending(exchange.request.body, mostBuffered);
    const attempt = exchange.fork();
    return command(attempt, next, exchange).catch((error: unknown) => answerFor(error, attempt));
  };
}
