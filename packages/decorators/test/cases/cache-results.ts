import { CacheResult, HystrixCommand } from 'hystrix-ts';
import { expect } from 'vitest';
import { body } from '../support/endings.js';
import { warnings } from '../support/harness.js';
import { nextVersion, ran, see, withoutFallback } from '../support/replay.js';

class Results {
  @CacheResult @HystrixCommand nul(id) {
    ran('body');
    return null;
  }
  @CacheResult @HystrixCommand list(id) {
    return ['x'];
  }
  @CacheResult({ cacheKey: (id) => id }) @HystrixCommand flaky(id, how) {
    return body(how);
  }
  @CacheResult({ cacheKey: (id) => id }) @HystrixCommand({ fallbackMethod: 'fallback' }) flakyFb(id, how) {
    return body(how);
  }
  @CacheResult @HystrixCommand({ fallbackMethod: 'fallback' }) withFb(id) {
    return ran('body');
  }
  @CacheResult @HystrixCommand zero() {
    return nextVersion();
  }
  @CacheResult alone(id) {
    return nextVersion();
  }
  @HystrixCommand keyOnly(id) {
    return nextVersion();
  }
  fallback() {
    return ran('fallback');
  }
}

const results = new Results();

export default {
  async 'cache-null-result'() {
    await see(() => results.nul('a'));
    await see(() => results.nul('a'));
  },

  async 'cache-result-identity'() {
    results.list('a').push('appended');
    await see(() => results.list('a'));
  },

  async 'cache-failure-and-fallback'() {
    withoutFallback('flaky');
    for (const method of ['flaky', 'flakyFb']) {
      await see(() => results[method]('a', 'fail'));
      await see(() => results[method]('a', 'ok'));
    }
  },

  // Differs: the call runs uncached, with one warning.
  async 'cache-no-request-context'() {
    await see(() => results.withFb('a'), "returned 'body'; ran: body; events: withFb[SUCCESS]");
    await see(() => results.zero());
    await see(() => results.keyOnly('a'));
    expect(warnings).toEqual([expect.stringContaining('HystrixRequestContext.run')]);
  },

  // Differs: @CacheResult caches without a command.
  async 'cache-annotations-alone'(service: any = results) {
    await see(() => service.alone('a'));
    await see(() => service.alone('a'), "returned 'v1'; ran: nothing; events: none");
    await see(() => service.keyOnly('a'), "returned 'v2'; ran: body; events: keyOnly[SUCCESS]");
    await see(() => service.keyOnly('a'), "returned 'v3'; ran: body; events: keyOnly[SUCCESS]");
  },
};
