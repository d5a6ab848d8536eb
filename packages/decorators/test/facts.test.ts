import { Hystrix, HystrixCommand } from 'hystrix-ts';
import { beforeEach, expect, it } from 'vitest';

beforeEach(() => {
  Hystrix.reset();
  Hystrix.configure({ 'hystrix.command.default.circuitBreaker.forceOpen': true });
});

/** A class as the transformer of some release may have left it. */
function compiled(facts: unknown, getter = 'hystrix-ts:facts:1') {
  class Minified {
    static get [getter]() {
      return facts;
    }
    @HystrixCommand({ fallbackMethod: 'guest' })
    load(): any {}
    guest() {
      return 'guest';
    }
  }
  return Minified;
}

const LOAD = ['load', 'ASYNCHRONOUS', 0, false];
const groups = () => Hystrix.commands().map(({ groupKey }) => groupKey);

it('reads facts that a later release has added to', async () => {
  const Users = compiled(['Users', { load: [...LOAD, 'more'] }, {}, 'more']);
  await expect(new Users().load()).resolves.toBe('guest');
  expect(groups()).toEqual(['Users']);
});

it.each([
  ['another version', ['Users', { load: LOAD }, {}], 'hystrix-ts:facts:2'],
  ['another shape', { name: 'Users' }, undefined],
  ['unknown values', [7, { load: [7, 'CALLBACK', -1, 'no'] }, null], undefined],
])('passes over %s', (_what, facts, getter) => {
  expect(new (compiled(facts, getter))().load()).toBe('guest');
  expect(groups()).toEqual(['Minified']);
});

it("gives a subclass without facts its own name, and an override none of its parent's", async () => {
  const Users = compiled(['Users', { load: LOAD }, {}]);
  class Inheriting extends Users {}
  class Overriding extends Users {
    @HystrixCommand({ fallbackMethod: 'guest' })
    override load(): any {}
  }
  await expect(new Inheriting().load()).resolves.toBe('guest');
  expect(new Overriding().load()).toBe('guest');
  expect(groups()).toEqual(['Inheriting', 'Overriding']);
});
