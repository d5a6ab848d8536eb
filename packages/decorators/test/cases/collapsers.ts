import { CacheResult, Hystrix, HystrixCollapser, HystrixCommand, HystrixRequestContext } from 'hystrix-ts';
import { map, zip } from 'rxjs';
import { expect } from 'vitest';
import {
  advance,
  Boom,
  fail,
  forceOpen,
  inRequest,
  NotFound,
  outcomeOf,
  sleep,
  warnings,
} from '../support/harness.js';
import { DEFINITION_ERROR, note, ran, see, seeStream, show, withoutFallback } from '../support/replay.js';

const collapserProperties = { timerDelayInMilliseconds: 200 };
const rowsOf = (ids) => ids.map((id) => `r${id}`);

class Co {
  readonly batches: string[] = [];
  constructor(
    private readonly reply = rowsOf,
    private readonly name = '',
  ) {}

  @HystrixCollapser({ batchMethod: 'many', collapserProperties }) async one(id) {}
  @HystrixCollapser({ batchMethod: 'many', collapserProperties, scope: 'GLOBAL' }) async global(id) {}
  @HystrixCollapser({ batchMethod: 'many', collapserProperties, executionType: 'OBSERVABLE' }) obs(id): any {}
  @CacheResult @HystrixCollapser({ batchMethod: 'many', collapserProperties }) async cached(id) {}
  @HystrixCollapser({ batchMethod: 'manyFb' }) async withFb(id) {}

  @HystrixCommand({ ignoreExceptions: [NotFound] }) async many(ids) {
    this.batches.push(ran(`${this.name}batch${show(ids.map(String))}`));
    return this.reply(ids);
  }
  @HystrixCommand({ fallbackMethod: 'fallback' }) async manyFb(ids) {
    ran(`batch${show(ids)}`);
    fail(new Boom('batch'));
  }
  fallback(ids, error) {
    ran(`fallback got ${show(ids)} and ${show(error)}`);
    return ids.map((id) => `f${id}`);
  }
}

const OK = 'many[SUCCESS, COLLAPSED]';
const configureOne = (timerDelayInMilliseconds: number, maxRequestsInBatch = 1000) =>
  Hystrix.configure({
    'hystrix.collapser.one.timerDelayInMilliseconds': timerDelayInMilliseconds,
    'hystrix.collapser.one.maxRequestsInBatch': maxRequestsInBatch,
  });

/** Words several outcomes as the recording does. */
async function together(promises: Promise<unknown>[]) {
  const words = promises.map((promise) =>
    promise.then(
      (value) => `returned ${show(value)}`,
      (error) => `threw ${show(error)}`,
    ),
  );
  return (await Promise.all(words)).join(' / ');
}
const seeFutures = (call: () => Promise<unknown>[], instead?: string) =>
  see(
    () => together(call()),
    instead,
    (words) => `futures [${words}]`,
  );
const ask =
  (co: Co, ...ids: unknown[]) =>
  () =>
    ids.map((id) => co.one(id));
const both = (outcome: string, events = OK) =>
  `futures [${outcome} / ${outcome}]; ran: batch[1, 2]; events: ${events}`;
const wrongSize = (given: string) =>
  both(
    `threw TypeError('The batch method of Co.one was given 2 keys and returned ${given}. ` +
      "Return an array with one row for each key, in order, or a Map by key.')",
  );

export default {
  async 'collapser-batching'() {
    const co = new Co();
    await seeFutures(ask(co, '1', '2', '3'));
    // The key shows in which configuration the collapser obeys.
    configureOne(200, 1);
    const probe = new Co();
    await outcomeOf(() => Promise.all(ask(probe, '1', '2')()));
    note(`collapser key: ${probe.batches.length === 2 ? 'one' : 'another'}`);
    await see(() => co.one('1'));
  },

  async 'collapser-argument-order'() {
    const co = new Co();
    const ids = Array.from({ length: 20 }, (_, id) => id);
    const { value } = await outcomeOf(() => Promise.all(ids.map((id) => co.one(id))));
    note(
      `batch was in call order: ${co.batches.join() === `batch${show(ids)}`}; every caller got its own result: ${show(value) === show(rowsOf(ids))}`,
      'batch was in call order: true; every caller got its own result: true',
    );
  },

  async 'collapser-blocking-and-observable'() {
    const co = new Co();
    await see(async () => `${await co.one('1')},${await co.one('2')}`);
    await see(async () => {
      const stream = co.obs('0');
      await sleep(400);
      return stream;
    });
    await seeStream(() => zip(co.obs('1'), co.obs('2')).pipe(map(String)));
  },

  async 'collapser-duplicates'() {
    const co = new Co();
    await seeFutures(
      ask(co, '1', '1', null),
      `futures [returned 'r1' / returned 'r1' / returned 'rnull']; ran: batch[1, null]; events: ${OK}`,
    );
    await see(
      async () => `${await co.cached('1')},${await co.cached('1')}`,
      `returned 'r1,r1'; ran: batch[1]; events: ${OK}`,
    );
  },

  async 'collapser-max-requests-in-batch'() {
    configureOne(400, 2);
    await seeFutures(ask(new Co(), '1', '2', '3', '4', '5'));
  },

  async 'collapser-full-batch-timing'() {
    configureOne(400, 2);
    const co = new Co();
    void ask(co, '1', '2')();
    await advance(120);
    note(
      `120 ms after the batch filled, ran: ${show(co.batches)}`,
      '120 ms after the batch filled, ran: [batch[1, 2]]',
    );
    void co.one('3');
    await advance(100);
    note(`100 ms after the third call, ran: ${show(co.batches)}`);
  },

  async 'collapser-timer-is-periodic'() {
    configureOne(600);
    const wait = async () => {
      const start = Date.now();
      return (await outcomeOf(() => new Co().one('1').then(() => Date.now() - start))).value;
    };
    const first = await wait();
    await advance(400);
    note(`first ${first}, second ${await wait()}`, 'first 600, second 600');
  },

  async 'collapser-wrong-size-result'() {
    const replying = (rows) => ask(new Co(() => rows), '1', '2');
    await seeFutures(replying(['r1']), wrongSize('1 row'));
    await seeFutures(replying(['r1', 'r2', 'r3']), wrongSize('3 rows'));
    await seeFutures(replying([null, null]));
    await seeFutures(replying(null), wrongSize('null'));
  },

  async 'collapser-batch-failure'() {
    const boom = new Co(() => fail(new Boom('batch')));
    withoutFallback('many');
    await seeFutures(
      ask(boom, '1', '2'),
      both("threw Boom('batch')", 'many[FAILURE, FALLBACK_MISSING, COLLAPSED]'),
    );
    await see(() => boom.one('1'));
    await see(
      () => new Co(() => fail(new NotFound('batch'))).one('1'),
      "threw NotFound('batch'); ran: batch[1]; events: many[BAD_REQUEST, COLLAPSED]",
    );
    forceOpen('many');
    await see(() => boom.one('1'));
  },

  async 'collapser-batch-fallback'() {
    const co = new Co();
    await seeFutures(() => [co.withFb('1'), co.withFb('2')]);
  },

  async 'collapser-scope'() {
    const co = new Co();
    // These batches are in other requests' logs, or in none, so they are seen from outside any request.
    HystrixRequestContext.current()!.shutdown();
    for (const method of ['one', 'global'])
      await see(() => together(['1', '2'].map((id) => inRequest(() => co[method](id)))), undefined, String);
  },

  async 'collapser-no-request-context'() {
    const co = new Co();
    await see(() => co.one('1'), `returned 'r1'; ran: batch[1]; events: ${OK}`);
    await see(() => co.global('1'));
    expect(warnings).toEqual([expect.stringContaining('Co.one ran unbatched')]);
  },

  async 'collapser-two-instances'() {
    const [east, west] = ['east', 'west'].map(
      (name) => new Co((ids) => ids.map((id) => `${name}:${id}`), `${name}.`),
    );
    await seeFutures(
      () => [east.one('1'), west.one('2')],
      `futures [returned 'east:1' / returned 'west:2']; ran: east.batch[1], west.batch[2]; events: ${OK}, ${OK}`,
    );
    await inRequest(() => see(() => west.one('3'), `returned 'west:3'; ran: west.batch[3]; events: ${OK}`));
  },

  async 'collapser-definition-errors'() {
    class Faulty {
      @HystrixCollapser({ batchMethod: 'absent' }) async missing(id) {}
      @HystrixCollapser({ batchMethod: 'plain' }) async noCommand(id) {}
      plain(ids) {}
    }
    const mistakes = {
      'no such method': () => new Faulty().missing('1'),
      'which is no command': () => new Faulty().noCommand('1'),
      'takes one parameter': () => {
        class _Two extends Co {
          @HystrixCollapser({ batchMethod: 'many' }) async twoArgs(a, b) {}
        }
      },
      'cannot have both': () => {
        class _Both extends Co {
          @HystrixCollapser({ batchMethod: 'many' }) @HystrixCommand async both(id) {}
        }
      },
    };
    for (const [message, mistake] of Object.entries(mistakes))
      expect((await see(mistake, DEFINITION_ERROR)).error.message).toContain(message);
  },
};
