import {
  CacheRemove,
  CacheResult,
  DefaultProperties,
  Hystrix,
  HystrixCollapser,
  HystrixCommand,
  HystrixProperty,
  verifyCommands,
} from 'hystrix-ts';
import { firstValueFrom, type Observable, of } from 'rxjs';
import { expect, test } from 'vitest';
import { advance, calls, fail, inRequest, outcomeOf, warnings } from './support/harness.js';

class Users {
  readonly batches: string[][] = [];
  #prefix = 'r';

  @CacheResult @HystrixCollapser({ batchMethod: 'many' }) async one(id: string) {}
  @HystrixCollapser({ batchMethod: 'many', collapserKey: 'user' }) @CacheResult async keyed(id: string) {}
  @CacheResult @HystrixCollapser({ batchMethod: 'many', executionType: 'OBSERVABLE' }) stream(
    id: string,
  ): Observable<string> {
    return fail();
  }
  @HystrixCommand async many(ids: string[]) {
    this.batches.push(ids);
    return ids.map((id) => this.#prefix + id);
  }
  @CacheRemove({ commandKey: ['one', 'user', 'stream'] }) rename(id: string) {
    this.#prefix = 'new';
  }
}

const answerOf = (task) => outcomeOf(() => inRequest(task));

test.each([
  ['one', (users, id) => users.one(id)],
  ['keyed', (users, id) => users.keyed(id)],
  ['stream', (users, id) => firstValueFrom(users.stream(id))],
])('%s batches on its instance, caches, and forgets what is removed', async (_, get) => {
  const users = new Users();
  const all = (...ids) => Promise.all(ids.map((id) => get(users, id)));
  const outcome = await answerOf(async () => {
    const before = [await all('1', '2', '1'), await all('2', '3')];
    users.rename('1');
    return [...before, await all('1', '2')];
  });
  expect(outcome).toEqual({
    value: [
      ['r1', 'r2', 'r1'],
      ['r2', 'r3'],
      ['new1', 'r2'],
    ],
  });
  expect(users.batches).toEqual([['1', '2'], ['3'], ['1']]);
  expect(warnings).toEqual([]);
});

test('further arguments, as from map, are no part of the cache key', async () => {
  const users = new Users();
  const ids = ['1', '2'];
  const outcome = await answerOf(async () => {
    await Promise.all(ids.map(users.one, users));
    users.rename('1');
    return Promise.all(ids.map(users.one, users));
  });
  expect(outcome).toEqual({ value: ['new1', 'r2'] });
});

test('a removal while the batch is under way leaves no stale entry', async () => {
  const users = new Users();
  Hystrix.configure({ 'hystrix.collapser.one.maxRequestsInBatch': 1 });
  const outcome = await answerOf(async () => {
    const stale = users.one('1');
    users.rename('1');
    return [await stale, await users.one('1')];
  });
  expect(outcome).toEqual({ value: ['r1', 'new1'] });
});

test("takes Javanica's list of properties, under configuration for the class's method", async () => {
  class Slow {
    @HystrixCollapser({
      batchMethod: 'many',
      scope: 'GLOBAL',
      collapserProperties: [HystrixProperty({ name: 'timerDelayInMilliseconds', value: '200' })],
    })
    static async one(id) {}
    @HystrixCommand static async many(ids) {
      return ids;
    }
  }
  void Slow.one(1);
  await advance(199);
  expect(calls).toEqual([]);
  await advance(1);
  Hystrix.configure({ 'hystrix.collapser.Slow.one.timerDelayInMilliseconds': 5 });
  void Slow.one(1);
  await advance(5);
  expect(calls).toEqual(Array(2).fill('many[SUCCESS, COLLAPSED]'));
});

test("uses a subclass's batch method", async () => {
  class Loud extends Users {
    override async many(ids: string[]) {
      return (await super.many(ids)).map((row) => row.toUpperCase());
    }
  }
  expect(await answerOf(() => new Loud().one('a'))).toEqual({ value: 'RA' });
});

test("the batch command may give an Observable, and has its class's retry and isFailure", async () => {
  @DefaultProperties({ retry: { attempts: 2 }, isFailure: (rows) => rows.length === 0 })
  class Http {
    #replies = [[], ['a', 'b']];
    @HystrixCollapser({ batchMethod: 'many' }) async one(id) {}
    @HystrixCommand many(ids) {
      return of(this.#replies.shift());
    }
  }
  const http = new Http();
  expect(await answerOf(() => Promise.all([http.one(1), http.one(2)]))).toEqual({ value: ['a', 'b'] });
  expect(calls).toEqual(['many[EMIT, SUCCESS, COLLAPSED]']);
});

test('partitionKey and isFailure run on the instance', async () => {
  class Client {
    #host = 'east';
    @HystrixCommand({
      partitionKey() {
        return this.#host;
      },
      isFailure(result) {
        return result !== this.#host;
      },
    })
    async get() {
      return 'east';
    }
  }
  await new Client().get();
  expect(calls).toEqual(['get[SUCCESS]']);
  expect([...Hystrix.commands()[0].partitions.keys()]).toEqual(['east']);
});

test('verifyCommands finds a misspelt batch method', () => {
  class Typo extends Users {
    @HystrixCollapser({ batchMethod: 'mamy' }) async other(id) {}
  }
  expect(() => verifyCommands(new Typo())).toThrow(/Typo\.other: batchMethod names 'mamy'.*'many'/);
});
