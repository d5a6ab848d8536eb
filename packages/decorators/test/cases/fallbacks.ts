import { DefaultProperties, HystrixCommand } from 'hystrix-ts';
import { expect } from 'vitest';
import { body, seeEveryEnding } from '../support/endings.js';
import { Boom, fail, forceOpen, Invalid, listed, TIMEOUT } from '../support/harness.js';
import { DEFINITION_ERROR, note, ran, see, show } from '../support/replay.js';

function failing(): any {
  ran('body');
  fail();
}

class Base {
  @HystrixCommand({ fallbackMethod: 'fb' }) get() {
    return failing();
  }
  protected fb() {
    return ran('Base.fb');
  }
  private hidden() {
    return ran('Base.hidden');
  }
}

class Chain2 {
  @HystrixCommand({ groupKey: 'G', threadPoolKey: 'P', timeout: 777, fallbackMethod: 'other' }) keyed() {
    return failing();
  }
  @HystrixCommand other() {
    return ran('other');
  }
  @HystrixCommand({ fallbackMethod: 'samePool', threadPoolProperties: { coreSize: 1 } }) async tiny() {
    return failing();
  }
  @HystrixCommand async samePool() {
    return ran('samePool');
  }
}

@DefaultProperties({ defaultFallback: 'classDefault' })
class Defaults {
  @HystrixCommand a(x) {
    return failing();
  }
  @HystrixCommand({ defaultFallback: 'methodDefault' }) b(x) {
    return failing();
  }
  @HystrixCommand({ defaultFallback: 'methodDefault', fallbackMethod: 'specific' }) c(x) {
    return failing();
  }
  @HystrixCommand({ defaultFallback: 'withError' }) e(x) {
    return failing();
  }
  @HystrixCommand({ defaultFallback: 'echo' }) f(x) {
    return failing();
  }
  @HystrixCommand({ fallbackMethod: 'bad' }) g(x) {
    return failing();
  }
  @HystrixCommand({ fallbackMethod: 'cmdFb' }) h(x) {
    return failing();
  }
  @HystrixCommand cmdFb(x) {
    fail(new Invalid(ran('cmdFb')));
  }
  classDefault() {
    return ran('classDefault');
  }
  methodDefault() {
    return ran('methodDefault');
  }
  specific(x) {
    return ran('specific');
  }
  withError(error) {
    ran(`withError got ${show(error)}`);
    return 'withError';
  }
  echo(...args) {
    return args.map(show);
  }
  bad(x) {
    fail(new Invalid(ran('bad')));
  }
}

export default {
  async 'fallback-gets-arguments'() {
    class Service {
      @HystrixCommand({ fallbackMethod: 'plain' }) a(how, x) {
        return body(how);
      }
      @HystrixCommand({ fallbackMethod: 'listed' }) mutate(list) {
        list.push('changed');
        return failing();
      }
      private plain(how, x) {
        return ran(`plain(${how}, ${x})`);
      }
      private listed(list) {
        return ran(`fallback${show(list)}`);
      }
    }
    await see(() => new Service().a('ok', 7));
    await see(() => new Service().a('fail', 7));
    await see(() => new Service().mutate([]));
  },

  async 'fallback-error-argument'() {
    class Service {
      @HystrixCommand({ fallbackMethod: 'fallback' }) async b(how) {
        return body(how);
      }
      fallback(how, error) {
        ran(`fallback got ${show(error)}`);
        return 'fallback';
      }
    }
    await seeEveryEnding(new Service(), 'b');
  },

  async 'fallback-overloads'() {
    class Service {
      @HystrixCommand({ fallbackMethod: 'both' }) c(how) {
        return body(how);
      }
      both(how: string): string;
      both(how: string, error: Error): string;
      both(how: string, error?: Error) {
        return ran(error ? 'both(how, error)' : 'both(how)');
      }
    }
    await see(() => new Service().c('fail'));
  },

  async 'fallback-null-and-void'() {
    class Service {
      @HystrixCommand({ fallbackMethod: 'toNull' }) nullFallback() {
        return failing();
      }
      @HystrixCommand({ fallbackMethod: 'toVoid' }) nothing(): void {
        failing();
      }
      toNull() {
        ran('fallback');
        return null;
      }
      toVoid() {
        ran('fallback');
      }
    }
    await see(() => new Service().nullFallback());
    await see(() => new Service().nothing());
  },

  async 'fallback-missing-name'() {
    class Service {
      @HystrixCommand none(how) {
        return body(how);
      }
      @HystrixCommand({ fallbackMethod: 'nope' as string }) missing() {
        return body();
      }
    }
    await see(() => new Service().none('ok'));
    const { error } = await see(() => new Service().missing(), DEFINITION_ERROR);
    expect(error.message).toMatch(/Service\.missing.*nope/s);
  },

  // Differs: signatures are the type checker's job (see types.test.ts). It allows fewer parameters and an Error.
  async 'fallback-wrong-signature'() {
    class Service {
      @HystrixCommand({ fallbackMethod: 'fewer' }) wrongArgs(a: string) {
        return ran('body');
      }
      @HystrixCommand({ fallbackMethod: 'num' as string }) wrongReturn() {
        return ran('body');
      }
      @HystrixCommand({ fallbackMethod: 'narrow' }) narrowError() {
        return ran('body');
      }
      fewer() {
        return '';
      }
      num() {
        return 1;
      }
      narrow(error: Error) {
        return '';
      }
    }
    for (const method of ['wrongArgs', 'wrongReturn', 'narrowError']) {
      await see(() => new Service()[method]('a'), `returned 'body'; ran: body; events: ${method}[SUCCESS]`);
    }
  },

  async 'fallback-inherited'() {
    class Child extends Base {
      @HystrixCommand({ fallbackMethod: 'fb' }) own() {
        return failing();
      }
      @HystrixCommand({ fallbackMethod: 'hidden' }) viaPrivate() {
        return failing();
      }
    }
    await see(() => new Child().own());
    await see(() => new Child().viaPrivate());
  },

  async 'fallback-overridden'() {
    class Over extends Base {
      protected override fb() {
        return ran('Over.fb');
      }
    }
    await see(() => new Over().get());
    await see(() => new Base().get());
  },

  async 'fallback-chain'() {
    const act = (name, how, error) => {
      ran(`${name} got ${show(error)}`);
      ran(name);
      return how === 'ok' ? name : fail(new Boom(name));
    };
    class Chain {
      @HystrixCommand({ fallbackMethod: 'second' }) first(second, third) {
        fail(new Boom(ran('first')));
      }
      @HystrixCommand({ fallbackMethod: 'third' }) second(second, third, error) {
        return act('second', second, error);
      }
      third(second, third, error) {
        return act('third', third, error);
      }
    }
    await see(() => new Chain().first('ok', 'ok'));
    await see(() => new Chain().first('fail', 'ok'));
    forceOpen('second');
    await see(() => new Chain().first('ok', 'ok'));
  },

  async 'fallback-command-settings'() {
    await see(() => new Chain2().keyed());
    note(`timeout of other: ${listed('other').properties[TIMEOUT]}`);
  },

  // Differs: the slot is released before the fallback runs.
  async 'fallback-command-in-same-pool'() {
    await see(
      () => new Chain2().tiny(),
      "returned 'samePool'; ran: body, samePool; events: tiny[FAILURE, FALLBACK_SUCCESS], samePool[SUCCESS]",
    );
    expect(listed('samePool').threadPoolProperties.coreSize).toBe(1);
  },

  async 'default-fallback-precedence'() {
    class Subclass extends Defaults {}
    for (const method of ['a', 'b', 'c']) await see(() => new Defaults()[method]('x'));
    await see(() => new Subclass().a('x'));
  },

  // Differs: whatever a default fallback declares, it gets only the error. The type checker flags the rest.
  async 'default-fallback-arguments'() {
    await see(() => new Defaults().e('x'));
    await see(
      () => new Defaults().f('x'),
      "returned [Boom('body')]; ran: body; events: f[FAILURE, FALLBACK_SUCCESS]",
    );
  },

  async 'default-fallback-after-failed-fallback'() {
    await see(() => new Defaults().g('x'));
    await see(() => new Defaults().h('x'));
  },
};
