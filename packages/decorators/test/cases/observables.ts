import { CacheResult, HystrixCommand, HystrixRequestContext } from 'hystrix-ts';
import { concat, concatMap, finalize, map, NEVER, Observable, of, throwError, timer } from 'rxjs';
import { advance, Boom, fail, Invalid, listed, NotFound } from '../support/harness.js';
import { note, ran, see, seeStream, show } from '../support/replay.js';

const STREAM = { executionType: 'OBSERVABLE' } as const;
const EAGER = { ...STREAM, observableExecutionMode: 'EAGER' } as const;
const TIMED = { ...STREAM, timeout: 400, ignoreExceptions: [NotFound] };

const failing = (error: Error) => throwError(() => error);
const spaced = (...steps: [number, string][]) =>
  of(...steps).pipe(concatMap(([delay, value]) => timer(delay).pipe(map(() => value))));

function body(source: () => Observable<string> = () => of('a', 'b')) {
  ran('body');
  return source();
}

class Ob {
  @HystrixCommand(EAGER) eager(source?) {
    return body(source);
  }
  @HystrixCommand(STREAM) lazy() {
    return body();
  }
  @HystrixCommand({ ...STREAM, threadPoolKey: 'P' }) pooled() {
    return body(() => of('a'));
  }
  @HystrixCommand({ ...TIMED, fallbackMethod: 'twoValues' }) guarded(source) {
    return body(source);
  }
  @HystrixCommand(TIMED) bare(source) {
    return body(source);
  }
  @HystrixCommand({ ...STREAM, fallbackMethod: 'scalar' }) toScalar() {
    return body(() => failing(new Boom('stream')));
  }
  @HystrixCommand({ ...STREAM, fallbackMethod: 'failingStream' }) toError() {
    return body(() => failing(new Boom('stream')));
  }
  @HystrixCommand({ ...STREAM, fallbackMethod: 'throwing' }) toThrow() {
    return body(() => failing(new Boom('stream')));
  }
  @HystrixCommand({
    ...STREAM,
    commandProperties: { 'execution.isolation.semaphore.maxConcurrentRequests': 1 },
  })
  limited(source) {
    return body(source);
  }
  @CacheResult @HystrixCommand(STREAM) cached(id) {
    return body();
  }
  twoValues(source, error) {
    ran(`fallback got ${show(error)}`);
    return of('f1', 'f2');
  }
  scalar() {
    return ran('fallback');
  }
  failingStream() {
    return failing(new Invalid(ran('fallback')));
  }
  throwing() {
    return fail(new Invalid(ran('fallback')));
  }
}

const ob = new Ob();

/** Subscribes, and gives the function that unsubscribes and tells what became of the source and the call. */
function hold(call: (source) => Observable<string>, source: Observable<string>) {
  let isUnsubscribed = false;
  const subscription = call(() => source.pipe(finalize(() => (isUnsubscribed = true)))).subscribe();
  const entry = HystrixRequestContext.current()!.log.at(-1)!;
  return () => {
    subscription.unsubscribe();
    return `source unsubscribed=${isUnsubscribed}, events ${show(entry.events)}`;
  };
}

export default {
  // Differs: EAGER must be asked for.
  async 'observable-eager'() {
    const { value } = await see(() => ob.eager());
    await seeStream(() => value);
    await seeStream(() => value);
  },

  // Differs: each subscription is a call.
  async 'observable-lazy'() {
    const { value } = await see(() => ob.lazy());
    await seeStream(() => value);
    await seeStream(
      () => value,
      "stream: next 'a', next 'b', complete; ran: body; events: lazy[EMIT, SUCCESS]",
    );
  },

  // Differs: the pool's key is kept, for when the strategy is set to THREAD.
  async 'observable-isolation'() {
    await seeStream(
      () => ob.pooled(),
      "stream: next 'a', complete; ran: body; events: pooled[EMIT, SUCCESS] group=Ob pool=P",
    );
    note(`effective strategy: ${listed('pooled').properties['execution.isolation.strategy']}`);
  },

  async 'observable-error-after-emissions'() {
    const thenFails = (error) => () => concat(of('a', 'b'), failing(error));
    await seeStream(() => ob.guarded(thenFails(new Boom('stream'))));
    await seeStream(() => ob.bare(thenFails(new Boom('stream'))));
    await seeStream(() => ob.guarded(thenFails(new NotFound('stream'))));
  },

  async 'observable-empty-and-sync-throw'() {
    await seeStream(() => ob.guarded(() => of()));
    await seeStream(() => ob.guarded(() => fail(new Boom('sync'))));
    await seeStream(() => ob.bare(() => fail(new Boom('sync'))));
  },

  async 'observable-timeout-before-first-emission'() {
    await seeStream(() => ob.guarded(() => spaced([900, 'a'])));
    await seeStream(() => ob.bare(() => spaced([900, 'a'])));
  },

  async 'observable-timeout-after-first-emission'() {
    await seeStream(() => ob.guarded(() => spaced([100, 'a'], [900, 'b'])));
    await seeStream(() => ob.guarded(() => spaced([100, 'a'], [200, 'b'], [200, 'c'], [200, 'd'])));
    await seeStream(() => ob.guarded(() => concat(spaced([100, 'a']), NEVER)));
  },

  // Differs: the subscriber gets the fallback's error, however the fallback fails.
  async 'observable-fallback-kinds'() {
    await seeStream(() => ob.toScalar());
    await seeStream(
      () => ob.toError(),
      "stream: error Invalid('fallback'); ran: body, fallback; events: toError[FAILURE, FALLBACK_FAILURE]",
    );
    await seeStream(() => ob.toThrow());
  },

  async 'observable-permit-and-unsubscribe'() {
    const leave = hold((source) => ob.limited(source), concat(of('a'), NEVER));
    await seeStream(() => ob.limited(() => of('x')));
    note(`after unsubscribing: ${leave()}`);
    await seeStream(() => ob.limited(() => of('x')));
  },

  async 'observable-eager-unsubscribe'() {
    const leave = hold((source) => ob.eager(source), NEVER);
    await advance(100);
    note(leave());
  },

  async 'observable-cached'() {
    await seeStream(() => ob.cached('1'));
    await seeStream(() => ob.cached('1'));
  },
};
