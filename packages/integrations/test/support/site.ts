import { EventEmitter, once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { CacheResult, HystrixCommand, HystrixRequestContext } from 'hystrix-ts';

class Profiles {
  loads = 0;

  /** Every user has the same key, so only the context keeps their entries apart. */
  @CacheResult({ cacheKey: () => 'me' })
  @HystrixCommand({ timeout: 30_000 })
  async me(user: string) {
    this.loads++;
    await setImmediate();
    return user;
  }
}

/** What every framework serves. It emits `arrived` when a request reaches the server, and `waiting` from `/wait`. */
export class Site extends EventEmitter {
  readonly profiles = new Profiles();

  async handle(request, response, body?: unknown) {
    const { user } = request.headers;
    const first = await this.profiles.me(user);
    if (request.url === '/fail') throw new Error('The handler failed.');
    if (request.url === '/wait') await new Promise((resume) => this.emit('waiting', { resume, response }));
    const second = await this.profiles.me(user);
    const context = HystrixRequestContext.current();
    this.emit('handled', context);
    return { seen: [first, second], cached: context?.log.map((call) => call.isResponseFromCache), body };
  }

  async next(event: string) {
    const [value] = await once(this, event);
    return value;
  }
}
