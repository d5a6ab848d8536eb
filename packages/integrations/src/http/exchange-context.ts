import { HystrixRequestContext, RequestContext } from '@hystrix-ts/core';

const CONTEXT = Symbol('hystrix.context');

interface Emitter {
  emit(event: string | symbol, ...args: unknown[]): boolean;
}

/** The request of `node:http` or `node:http2`, or a serverless adapter's imitation of one. */
export interface RawRequest extends Emitter {
  readonly socket?: { readonly destroyed?: boolean } | null;
}

export interface RawResponse extends Emitter {
  readonly writableEnded?: boolean;
}

/** The context of one HTTP request, from its arrival until its response ends or its client hangs up. */
class ExchangeContext extends RequestContext {
  /** The request as the framework shows it to handlers. */
  request: object | undefined;

  constructor(request: RawRequest, response: RawResponse) {
    super(true);
    // A server that was started inside a context hands that context to each of its connections.
    this.outer = undefined;
    const isGone = (): boolean => request.socket?.destroyed === true;
    this.follow(request, (event) => event === 'close' && isGone());
    this.follow(response, (event) => event === 'finish' || event === 'close');
    // An earlier middleware may have waited for so long that those events have passed.
    if (isGone() || response.writableEnded === true) this.shutdown();
  }

  /**
   * A stream's events come from its connection, which belongs to no request, so a body parser would call the
   * next handler outside the context. The context ends after the last event's listeners, which may read its log.
   */
  private follow(stream: Emitter, isLast: (event: string | symbol) => boolean): void {
    const emit = stream.emit.bind(stream);
    // Named first: V8 puts a function that is written straight into a property in its old generation, from
    // where it would keep the whole request until a full collection.
    const emitInContext: Emitter['emit'] = (event, ...args) => {
      try {
        return this.enter(() => emit(event, ...args));
      } finally {
        if (isLast(event)) this.shutdown();
      }
    };
    stream.emit = emitInContext;
  }

  override shutdown(): void {
    super.shutdown();
    this.request = undefined;
  }
}

/** Runs `next` in the request's context. A request has one, however many middlewares ask for it. */
export function inExchange<Result>(
  raw: RawRequest & { [CONTEXT]?: ExchangeContext },
  response: RawResponse,
  next: () => Result,
  request: object = raw,
): Result {
  const context = (raw[CONTEXT] ??= new ExchangeContext(raw, response));
  if (context.isOpen) context.request = request;
  return context.enter(next);
}

/** The HTTP request that the running code serves, if any. */
export function currentRequest(): object | undefined {
  let context = HystrixRequestContext.current() as RequestContext | undefined;
  while (context !== undefined && !(context instanceof ExchangeContext)) context = context.outer;
  return context?.request;
}
