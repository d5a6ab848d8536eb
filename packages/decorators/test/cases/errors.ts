import { DefaultProperties, HystrixBadRequestException, HystrixCommand } from 'hystrix-ts';
import { expect, vi } from 'vitest';
import { body, seeEveryEnding } from '../support/endings.js';
import {
  Boom,
  configure,
  fail,
  forceOpen,
  Invalid,
  NotFound,
  sleep,
  UserNotFound,
} from '../support/harness.js';
import { note, ran, see, show, withoutFallback } from '../support/replay.js';

class Service {
  @HystrixCommand async none(how) {
    return body(how);
  }
  @HystrixCommand({ fallbackMethod: 'fallback' }) async b(how) {
    return body(how);
  }
  @HystrixCommand({ fallbackMethod: 'invalid' }) async failing(how) {
    return body(how);
  }
  @HystrixCommand({ fallbackMethod: 'fallback', ignoreExceptions: [NotFound] }) async a(how) {
    return body(how);
  }
  @HystrixCommand({ fallbackMethod: 'fallback', ignoreExceptions: [UserNotFound] }) async narrow(how) {
    return body(how);
  }
  @HystrixCommand({ fallbackMethod: 'fallback', ignoreExceptions: [Error] }) async everything(how) {
    return body(how);
  }
  fallback(how, error) {
    return ran('fallback');
  }
  invalid() {
    fail(new Invalid(ran('fallback')));
  }
}

const service = new Service();

export default {
  async 'error-no-fallback'() {
    withoutFallback('none');
    const [, ...refusals] = await seeEveryEnding(service, 'none');
    expect(refusals.map((error) => [error.commandKey, error.message, error.fallbackException])).toEqual(
      ['timeoutInMilliseconds', 'forceOpen', 'coreSize', 'maxConcurrentRequests'].map((limit) => [
        'none',
        expect.stringContaining(limit),
        undefined,
      ]),
    );
  },

  async 'error-failing-fallback'() {
    const [, ...refusals] = await seeEveryEnding(service, 'failing');
    expect(refusals.map((error) => show(error.fallbackException))).toEqual(
      Array(4).fill("Invalid('fallback')"),
    );
  },

  async 'error-chain-of-failing-fallbacks'() {
    class Chain {
      @HystrixCommand({ fallbackMethod: 'second' }) first() {
        fail(new Boom(ran('first')));
      }
      @HystrixCommand({ fallbackMethod: 'third' }) second() {
        fail(new Boom(ran('second')));
      }
      @HystrixCommand third() {
        fail(new Boom(ran('third')));
      }
      @HystrixCommand({ fallbackMethod: 'slowOne' }) async toSlow() {
        await body('fail');
      }
      @HystrixCommand async slowOne() {
        ran('slowOne');
        await sleep(5000);
      }
    }
    withoutFallback('third', 'slowOne');
    await see(() => new Chain().first());
    await see(() => new Chain().toSlow());
    forceOpen('first');
    const { error } = await see(() => new Chain().first());
    expect(error.fallbackException).toEqual(new Boom('third'));
  },

  async 'error-fallback-disabled-or-rejected'() {
    configure('b', { 'fallback.enabled': false });
    await see(() => service.b('fail'));
    configure('b', { 'fallback.enabled': null, 'fallback.isolation.semaphore.maxConcurrentRequests': 0 });
    const { error } = await see(() => service.b('fail'));
    expect(error.cause).toEqual(new Boom('body'));
  },

  // The second line is as Hystrix 1.5.13 has it; 1.5.18 throws a null-pointer error.
  async 'error-bad-request-thrown-directly'() {
    await see(() => service.b(new HystrixBadRequestException('bad', { cause: new Invalid('body') })));
    await see(
      () => service.b(new HystrixBadRequestException('bad')),
      "threw HystrixBadRequestException('bad'); ran: body; events: b[BAD_REQUEST]",
    );
  },

  // Differs: no type of error is special; each is a failure, and reaches the fallback as it is.
  async 'error-special-types'() {
    class RejectedExecutionException extends Error {}
    class AssertionError extends Error {}
    class Reporting extends Service {
      override fallback(how, error) {
        ran(`fallback got ${show(error)}`);
        return 'fallback';
      }
    }
    const seeFallback = (error) =>
      see(
        () => new Reporting().b(error),
        `returned 'fallback'; ran: body, fallback got ${show(error)}; events: b[FAILURE, FALLBACK_SUCCESS]`,
      );
    withoutFallback('none');
    await seeFallback(new RejectedExecutionException());
    await seeFallback(new AssertionError('body'));
    await see(() => service.none(new AssertionError('body')));
    await seeFallback(new RangeError('Maximum call stack size exceeded'));
  },

  async 'error-from-nested-command'() {
    class Outer {
      @HystrixCommand({ fallbackMethod: 'fallback' }) async outer(inner) {
        ran('outer');
        return inner();
      }
      @HystrixCommand async bare(inner) {
        ran('outer');
        return inner();
      }
      fallback(inner, error) {
        ran(`outer fallback got ${show(error)}`);
        return 'fallback';
      }
    }
    withoutFallback('none', 'bare');
    await see(() => new Outer().outer(() => service.none('fail')));
    await see(() => new Outer().outer(() => service.a('NotFound')));
    forceOpen('none');
    await see(() => new Outer().outer(() => service.none('ok')));
    await see(() => new Outer().bare(() => service.none('ok')));
  },

  async 'ignore-exceptions-matching'() {
    for (const how of ['NotFound', 'UserNotFound', new Boom('body', { cause: new NotFound() }), 'fail']) {
      await see(() => service.a(how));
    }
    await see(() => service.narrow('NotFound'));
  },

  async 'ignore-exceptions-and-timeout'() {
    await see(() => service.everything('fail'));
    await see(() => service.everything('slow'));
  },

  async 'ignore-exceptions-in-fallback'() {
    class Chain {
      @HystrixCommand({ fallbackMethod: 'plain', ignoreExceptions: [NotFound] }) inFallback() {
        return body('fail');
      }
      @HystrixCommand({ fallbackMethod: 'mid' }) chained() {
        return body('fail');
      }
      @HystrixCommand({ fallbackMethod: 'end', ignoreExceptions: [NotFound] }) mid() {
        return fail(new NotFound(ran('mid')));
      }
      @HystrixCommand({ fallbackMethod: 'mid2', ignoreExceptions: [NotFound] }) chained2() {
        return body('fail');
      }
      @HystrixCommand({ fallbackMethod: 'end' }) mid2() {
        return fail(new NotFound(ran('mid2')));
      }
      plain() {
        fail(new NotFound(ran('fallback')));
      }
      end() {
        return ran('end');
      }
    }
    for (const method of ['inFallback', 'chained', 'chained2']) await see(() => new Chain()[method]());
  },

  async 'ignore-exceptions-class-and-method'() {
    @DefaultProperties({ ignoreExceptions: [NotFound] })
    class Ignoring extends Service {
      @HystrixCommand({ fallbackMethod: 'fallback' }) inherits(how) {
        return body(how);
      }
      @HystrixCommand({ fallbackMethod: 'fallback', ignoreExceptions: [Invalid] }) own(how) {
        return body(how);
      }
    }
    await see(() => new Ignoring().inherits('NotFound'));
    await see(() => new Ignoring().own('Invalid'));
    await see(() => new Ignoring().own('NotFound'));
  },

  async 'raise-hystrix-exceptions'() {
    class Raising {
      @HystrixCommand({ raiseHystrixExceptions: ['RUNTIME_EXCEPTION'], ignoreExceptions: [NotFound] }) a(
        how,
      ) {
        return body(how);
      }
      @HystrixCommand({ raiseHystrixExceptions: ['RUNTIME_EXCEPTION'], fallbackMethod: 'invalid' }) b() {
        return body('fail');
      }
      invalid() {
        fail(new Invalid(ran('fallback')));
      }
    }
    withoutFallback('a');
    const bare = await see(() => new Raising().a('fail'));
    await see(() => new Raising().a('NotFound'));
    const guarded = await see(() => new Raising().b());
    expect([bare.error.cause, guarded.error.cause, guarded.error.fallbackException].map(show)).toEqual([
      "Boom('body')",
      "Boom('body')",
      "Invalid('fallback')",
    ]);
  },

  async 'raise-hystrix-exceptions-class-level'() {
    @DefaultProperties({ raiseHystrixExceptions: true })
    class Raising {
      @HystrixCommand a() {
        return body('fail');
      }
      @HystrixCommand({ raiseHystrixExceptions: [] }) b() {
        return body('fail');
      }
    }
    withoutFallback('a', 'b');
    await see(() => new Raising().a());
    await see(() => new Raising().b());
  },

  // Differs: errors are unwrapped as for any command, and a short circuit rejects the promise.
  async 'future-command-errors'() {
    class Futures {
      @HystrixCommand({ ignoreExceptions: [NotFound] }) async bare(how) {
        return body(how);
      }
      @HystrixCommand({ fallbackMethod: 'fallback' }) async guarded(how) {
        return body(how);
      }
      fallback() {
        return ran('fallback');
      }
    }
    const futures = new Futures();
    await see(() => futures.bare('ok'));
    await see(
      () => futures.bare('fail'),
      "threw Boom('body'); ran: body; events: bare[FAILURE, FALLBACK_MISSING]",
    );
    await see(() => futures.bare('NotFound'), "threw NotFound('body'); ran: body; events: bare[BAD_REQUEST]");
    await see(() => futures.guarded('fail'));
    forceOpen('bare');
    await see(
      () => futures.bare('ok').catch(show),
      "returned 'HystrixRuntimeException(SHORTCIRCUIT)'; ran: nothing; events: bare[SHORT_CIRCUITED, FALLBACK_MISSING]",
    );
  },

  // Differs: any promise will do.
  async 'future-command-ordinary-future'() {
    class Futures {
      @HystrixCommand real() {
        return Promise.resolve(ran('body'));
      }
    }
    await see(() => new Futures().real(), "returned 'body'; ran: body; events: real[SUCCESS]");
  },

  async 'semaphore-timeout-blocks-caller'() {
    class Blocking {
      @HystrixCommand({
        timeout: 200,
        fallbackMethod: 'fallback',
        commandProperties: { 'execution.isolation.strategy': 'SEMAPHORE' },
      })
      slow() {
        vi.advanceTimersByTime(700);
        return ran('body');
      }
      fallback() {
        return ran('fallback');
      }
    }
    const start = Date.now();
    await see(() => new Blocking().slow());
    note(`the caller waited for the whole body: ${Date.now() - start >= 700}`);
  },
};
