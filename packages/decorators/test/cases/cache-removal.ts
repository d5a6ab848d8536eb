import { CacheRemove, CacheResult, HystrixCommand } from 'hystrix-ts';
import { expect } from 'vitest';
import { body } from '../support/endings.js';
import { advance, forceOpen, sleep, warnings } from '../support/harness.js';
import { note, ran, see, withoutFallback } from '../support/replay.js';

const BY_ID = { commandKey: 'get', cacheKey: (id) => id };

export class Store {
  version = 0;
  isLateBodyDone = false;

  @CacheResult @HystrixCommand get(id) {
    return `v${++this.version}`;
  }
  @CacheRemove(BY_ID) @HystrixCommand async cmd(id, how) {
    return this.write(how);
  }
  @CacheRemove(BY_ID) @HystrixCommand({ fallbackMethod: 'fallback' }) async cmdFb(id, how) {
    return this.write(how);
  }
  @CacheRemove(BY_ID) async plain(id, how) {
    return this.write(how);
  }

  @CacheRemove(BY_ID)
  @HystrixCommand({
    timeout: 200,
    commandProperties: { 'execution.isolation.thread.interruptOnTimeout': false },
  })
  async late(id) {
    ran('body');
    await sleep(700);
    this.isLateBodyDone = true;
  }

  @CacheRemove({ commandKey: 'gte' }) @HystrixCommand unknownCmd(id) {
    return ran('body');
  }
  @CacheRemove({ commandKey: 'gte' }) unknownPlain(id) {
    return ran('body');
  }
  @CacheRemove({ commandKey: 'get' }) allArgs(id, name) {
    return ran('body');
  }
  @CacheRemove({ commandKey: 'get' }) noArgs() {
    return ran('body');
  }
  @CacheRemove({ commandKey: 'get', cacheKey: (user) => user.id }) byPath(user) {
    return ran('body');
  }
  @CacheRemove({ commandKey: 'get', cacheKeyMethod: 'one' }) byMethod() {
    return ran('body');
  }

  private write(how) {
    if (how !== 'read') return body(how);
    ran(`read inside body gave ${this.get('1')}`);
    return body();
  }
  private fallback() {
    return ran('fallback');
  }
  private one() {
    return '1';
  }
}

function primed(store = new Store()) {
  store.get('1');
  return store;
}

const thenGet = (store: Store, instead?: string) =>
  see(() => store.get('1'), instead && `returned '${instead}'`);

// Most of these differ in one way: removal happens before the method and after it, whatever the outcome.
export default {
  async 'cache-remove-command'() {
    const store = primed();
    await see(
      () => store.cmd('1', 'read'),
      "returned 'body'; ran: read inside body gave v2, body; events: cmd[SUCCESS], get[SUCCESS]",
    );
    await thenGet(store, 'v3');
  },

  async 'cache-remove-command-throws'() {
    const store = primed();
    withoutFallback('cmd');
    await see(() => store.cmd('1', 'fail'));
    await thenGet(store, 'v2');
  },

  async 'cache-remove-command-fallback'() {
    const store = primed();
    await see(() => store.cmdFb('1', 'fail'));
    await thenGet(store);
    forceOpen('cmdFb');
    await see(() => store.cmdFb('1', 'ok'));
    await thenGet(store);
  },

  async 'cache-remove-command-timeout'() {
    const store = primed();
    withoutFallback('late');
    await see(() => store.late('1'));
    await thenGet(store, 'v2');
    await advance(500);
    note(`(body has ${store.isLateBodyDone ? 'now' : 'not'} finished)`);
    await thenGet(store, 'v3');
  },

  async 'cache-remove-plain'() {
    const store = primed();
    await see(() => store.plain('1', 'read'));
    await thenGet(store, 'v3');
  },

  async 'cache-remove-plain-throws'() {
    const store = primed();
    await see(() => store.plain('1', 'fail'));
    await thenGet(store);
  },

  async 'cache-remove-unknown-command-key'() {
    const store = primed();
    await see(() => store.unknownCmd('1'));
    await see(() => store.unknownPlain('1'));
    await thenGet(store);
    expect(warnings).toEqual([expect.stringContaining('gte')]);
  },

  async 'cache-remove-key-building'(given?: Store) {
    const store = primed(given);
    for (const remove of [
      () => store.allArgs('1', 'n'),
      () => store.noArgs(),
      () => store.byPath({ id: '1' }),
      () => store.byMethod(),
    ]) {
      await see(remove);
      await thenGet(store);
    }
  },

  // Differs: with no context there is nothing to remove, and nothing goes wrong.
  async 'cache-remove-no-request-context'() {
    const store = new Store();
    await see(() => store.plain('1', 'ok'), "returned 'body'; ran: body; events: none");
    await see(() => store.cmd('1', 'ok'), "returned 'body'; ran: body; events: cmd[SUCCESS]");
    await see(() => store.cmdFb('1', 'ok'), "returned 'body'; ran: body; events: cmdFb[SUCCESS]");
    expect(warnings).toEqual([]);
  },
};
