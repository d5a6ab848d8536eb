import { checkOptions, Command, COMMAND_CHECKS, HystrixRuntimeException } from '@hystrix-ts/core';
import type { Exchange } from '../exchange/exchange.js';
import { GatewayError, isClientsFault, UnsendableError } from '../exchange/gateway-error.js';
import { type GatewayResponse, respond } from '../exchange/messages.js';
import { keepForResending, takeBack } from '../exchange/request-body.js';
import type { Filter, Handler } from '../routing/route.js';

export interface CircuitOptions {
  /** The command key. */
  readonly name: string;
  /** Answers when the circuit has no answer. Its exchange holds the `failure`. */
  readonly fallback: Handler | undefined;
  /** The upstream's statuses that count as failures. */
  readonly statusCodes: readonly number[];
  /** Without a fallback, whether a failure that is no timeout or refusal is kept from the client. */
  readonly resumeWithoutError: boolean;
  /** How many bytes of the request's body are kept for the fallback. */
  readonly mostBuffered: number;
}

/** The upstream answered with one of the circuit's `statusCodes`. */
export class StatusFailure extends GatewayError {
  constructor(readonly response: GatewayResponse) {
    super(500, `The upstream answered ${response.status}, which is among the circuit's statusCodes.`);
  }
}

/** The engine finds the exchange's signal among these, so a client that leaves is no failure. */
type Arguments = [attempt: Exchange, next: Handler, exchange: Exchange];

const GIVEN_UP = new GatewayError(504, 'The circuit gave this attempt up.');

function saysNothingOfHealth(error: unknown): boolean {
  return isClientsFault(error) || error instanceof UnsendableError;
}

function errorFor(error: unknown): unknown {
  if (!(error instanceof HystrixRuntimeException)) return error;
  if (error.fallbackException !== undefined) return error.fallbackException;
  return new GatewayError(error.failureType === 'TIMEOUT' ? 504 : 503, error.message, { cause: error });
}

function spareFor(exchange: Exchange, failure: unknown): Exchange {
  const spare = exchange.fork();
  spare.failure = failure;
  // An answer that says "try later" needs no body, and is better than none.
  if (!takeBack(spare.request.body)) {
    spare.request.body = undefined;
    spare.request.headers.delete('content-length');
  }
  return spare;
}

/** Runs the rest of the route as a command, which ends when the response's head has come. */
export function circuitFilter(options: CircuitOptions): Filter {
  const { name, fallback, statusCodes, mostBuffered } = options;
  const resumes = options.resumeWithoutError && fallback === undefined;

  function judge(response: GatewayResponse): GatewayResponse {
    if (statusCodes.includes(response.status)) throw new StatusFailure(response);
    return response;
  }

  function answerFor(error: unknown, attempt: Exchange): GatewayResponse {
    if (resumes && error instanceof StatusFailure) return error.response;
    attempt.abort(GIVEN_UP);
    if (resumes && !(error instanceof HystrixRuntimeException) && !isClientsFault(error)) return respond(200);
    throw errorFor(error);
  }

  const declared = {
    commandKey: name,
    groupKey: 'gateway',
    commandProperties: { 'execution.isolation.strategy': 'SEMAPHORE' },
    ignoreExceptions: [saysNothingOfHealth],
  };
  const command = new Command({
    name,
    className: undefined,
    options: checkOptions(declared, COMMAND_CHECKS, name),
    executionType: 'ASYNCHRONOUS',
    body: (attempt: Exchange, next: Handler) =>
      statusCodes.length === 0 ? next(attempt) : next(attempt).then(judge),
    fallback:
      fallback &&
      ((_instance, args, error) => {
        const [attempt, , exchange] = args as Arguments;
        attempt.abort(GIVEN_UP);
        return fallback(spareFor(exchange, error));
      }),
  });

  return (exchange, next) => {
    if (fallback !== undefined) keepForResending(exchange.request.body, mostBuffered);
    const attempt = exchange.fork();
    const args: Arguments = [attempt, next, exchange];
    // The upload observes the call, and puts its deadline off.
    const answer = command.invoke(undefined, args, exchange.root.upload) as Promise<GatewayResponse>;
    return answer.catch((error: unknown) => answerFor(error, attempt));
  };
}
