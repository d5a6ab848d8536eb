import { inspect } from 'node:util';
import { changeOverrides, linkToRedis } from '@hystrix-ts/config';
import { connectRedis } from 'hystrix-ts/config';
import { defineCommand, Hystrix } from 'hystrix-ts/core';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { findServer } from '../../../../scripts/test-programs.js';
import { eventually, ownHash, redisUrl } from './brokers.js';
import { relayTo } from './relay.js';

const port = await findServer('Redis');

const OPEN = 'hystrix.command.getUser.circuitBreaker.forceOpen';
const SIZE = 'hystrix.threadpool.users.coreSize';
const stored = (value, time = 1) => JSON.stringify({ value, time });
const getUser = defineCommand(async () => 'user', { commandKey: 'getUser', fallback: () => 'guest' });

afterEach(() => Hystrix.reset());

/** An instance behind a relay. Unless a test asks for heartbeats, only an announcement or a new connection informs it. */
async function instance({ fields = {}, before = (relay) => {}, ...options } = {} as any) {
  const [hash, relay] = [await ownHash(port), await relayTo(port)];
  if (Object.keys(fields).length > 0) await hash.write({ version: '1', ...fields });
  before(relay);
  const heard = { errors: [] as string[], warnings: [] as string[], changes: [] as string[][] };
  const source = await connectRedis(redisUrl(relay.port), {
    prefix: hash.prefix,
    heartbeat: 600_000,
    onError: (error) => heard.errors.push(error.message),
    onWarning: (warning) => heard.warnings.push(warning.message),
    onChange: (keys) => heard.changes.push(keys),
    ...options,
  });
  onTestFinished(() => source.close());
  const set = (settings) => changeOverrides({ url: redisUrl(port), prefix: hash.prefix }, settings);
  const has = (settings) => eventually(() => expect(source.settings).toEqual(settings));
  return { hash, relay, source, set, has, ...heard };
}

describe.skipIf(!port)('overrides in Redis', () => {
  it('are in force at the start, above code, and follow each change', async () => {
    Hystrix.configure({ [OPEN]: false });
    const { set, has, changes, errors } = await instance({ fields: { [OPEN]: stored(true) } });
    expect(await getUser()).toBe('guest');
    await set({ [OPEN]: null, [SIZE]: '5' });
    await has({ [SIZE]: 5 });
    expect(await getUser()).toBe('user');
    expect({ changes, errors }).toEqual({ changes: [[OPEN, SIZE]], errors: [] });
  });

  it('are stored as documented, each write later than the last', async () => {
    const future = Date.now() + 1e9;
    const { hash, set } = await instance({ fields: { [OPEN]: stored(true, future) } });
    await set({ [OPEN]: null, 'hystrix.threadpool.users.core-size': '5' });
    expect(await hash.read()).toEqual({
      version: '1',
      [OPEN]: `{"value":null,"time":${future + 1}}`,
      [SIZE]: expect.stringMatching(/^\{"value":5,"time":\d{13}\}$/),
    });
  });

  it('lose nothing to writers who race', async () => {
    const { set, has } = await instance();
    const all = Array.from({ length: 12 }, (_, at) => ({ [`hystrix.threadpool.p${at}.coreSize`]: at + 1 }));
    await Promise.all(all.map(set));
    await has(Object.assign({}, ...all));
  });

  it('stay in force after close(), which leaves no connection', async () => {
    const { source, relay, set, errors } = await instance({ fields: { [OPEN]: stored(true) } });
    await source.close();
    await eventually(() => expect(relay.sockets.size).toBe(0));
    await set({ [OPEN]: null });
    expect([await getUser(), errors]).toEqual(['guest', []]);
  });

  it('stop at the limit, once the oldest removals have made room', async () => {
    const pool = (at) => `hystrix.threadpool.p${at}.coreSize`;
    const full = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [pool(at), stored(1)]));
    const { hash, set } = await instance({ fields: { ...full, [pool(0)]: stored(null) } });
    await set({ [OPEN]: true });
    expect(await hash.read()).not.toHaveProperty([pool(0)]);
    await expect(set({ [SIZE]: 1 })).rejects.toThrow('The limit is 1000 overrides');
    await set({ [pool(1)]: null });
    await set({ [SIZE]: 1 });
  });

  it('stay removed for an instance that was away until the record had made room', async () => {
    const others = Array.from({ length: 999 }, (_, at) => [
      `hystrix.threadpool.p${at}.coreSize`,
      stored(null, 9e12),
    ]);
    const { hash, relay, set, has } = await instance({
      fields: { ...Object.fromEntries(others), [OPEN]: stored(true) },
    });
    relay.cut();
    await set({ [OPEN]: null });
    await set({ [SIZE]: 1 });
    relay.restore();
    await has({ [SIZE]: 1 });
    expect(await hash.read()).not.toHaveProperty([OPEN]);
  });

  it('are announced only to the instances of their database', async () => {
    const { hash } = await instance();
    const target = { url: `${redisUrl(port)}/9`, prefix: hash.prefix };
    onTestFinished(() => hash.client.multi().select(9).del(hash.name).select(0).exec());
    expect(await changeOverrides(target, { [SIZE]: 1 })).toMatchObject({ listeners: 0 });
    const source = await connectRedis(target.url, { prefix: hash.prefix, heartbeat: 600_000 });
    expect(await changeOverrides(target, { [SIZE]: 2 })).toMatchObject({ listeners: 1 });
    await eventually(() => expect(source.settings).toEqual({ [SIZE]: 2 }));
  });

  it('are forgotten by Hystrix.reset(), which leaves no connection', async () => {
    const { relay } = await instance({ fields: { [OPEN]: stored(true) } });
    Hystrix.reset();
    await eventually(() => expect(relay.sockets.size).toBe(0));
    expect(await getUser()).toBe('user');
  });
});

describe.skipIf(!port)('what cannot be read', () => {
  it.each([
    [stored('perhaps', 2), "must be true or false, but is 'perhaps'"],
    [stored({}, 2), 'must be true or false'],
    ['false', 'must hold JSON with a value and a time'],
    ['{"value":false', 'must hold JSON'],
    [stored(false, 'now' as any), 'must hold JSON'],
  ])('%s keeps the last good value, spoils no other and is left alone', async (text, message) => {
    const { hash, has, warnings } = await instance({ fields: { [OPEN]: stored(true) } });
    await hash.write({ [OPEN]: text, [SIZE]: stored(5) });
    await has({ [OPEN]: true, [SIZE]: 5 });
    expect(warnings).toEqual([expect.stringContaining(message)]);
    expect((await hash.read())[OPEN]).toBe(text);
  });

  it("passes over a later release's settings, fields and members", async () => {
    const { source, warnings } = await instance({
      fields: {
        'hystrix.command.getUser.novelty': stored(1),
        'hystrix.command.getUser.timeout': stored(1),
        constructor: 'reserved',
        [OPEN]: '{"value":true,"time":1,"by":"ops"}',
      },
    });
    expect(source.settings).toEqual({ [OPEN]: true });
    expect(warnings.sort()).toEqual([
      expect.stringContaining('must be stored as'),
      expect.stringContaining('There is no setting'),
    ]);
  });

  it('neither obeys nor touches an unknown version', async () => {
    const { hash, source, set, errors } = await instance({ fields: { [OPEN]: stored(true, 5) } });
    const later = { version: '2', [OPEN]: stored(false, 1), [SIZE]: stored(5) };
    await hash.write(later);
    await eventually(() => expect(errors).toEqual([expect.stringContaining("is in version '2'")]));
    await expect(set({ [SIZE]: 6 })).rejects.toThrow('knows only 1');
    expect([source.settings, await hash.read()]).toEqual([{ [OPEN]: true }, later]);
  });

  it('leaves a key of another type alone', async () => {
    const { hash, source, set } = await instance();
    await hash.client.set(hash.name, 'theirs');
    await expect(source.refresh()).rejects.toThrow('WRONGTYPE');
    await expect(set({ [OPEN]: true })).rejects.toThrow('WRONGTYPE');
    expect(await hash.client.get(hash.name)).toBe('theirs');
  });
});

describe.skipIf(!port)('an outage', () => {
  it.each(['cut', 'silence'])('at the start (%s) is reported, and the instance catches up', async (how) => {
    const { relay, has, errors, changes } = await instance({
      fields: { [OPEN]: stored(true) },
      before: (relay) => relay[how](),
      timeout: 300,
    });
    expect([await getUser(), errors]).toEqual(['user', [expect.stringContaining('Redis at redis://')]]);
    relay.restore();
    await has({ [OPEN]: true });
    expect(changes).toEqual([[OPEN]]);
  });

  it('is found by the heartbeat when the connection dies silently', async () => {
    const { relay, set, has, errors } = await instance({ heartbeat: 30, timeout: 300 });
    relay.silence();
    await set({ [OPEN]: true });
    relay.restore();
    await has({ [OPEN]: true });
    expect(errors).toContainEqual(expect.stringContaining('no answer within the timeout of 300 ms'));
  });

  it('is reported once for each reason, and fails a refresh without waiting', async () => {
    const { relay, source, errors } = await instance({ timeout: 600_000 });
    relay.cut();
    await eventually(() => expect(relay.accepted).toBeGreaterThan(9));
    expect(errors).toEqual([...new Set(errors)]);
    await expect(source.refresh()).rejects.toThrow('Redis at');
  });

  it('is a process warning by default, each time that it happens', async () => {
    const warnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warnings.mockRestore());
    const { relay } = await instance({ onError: undefined, heartbeat: 30, timeout: 200 });
    for (let outage = 0; outage < 2; outage++) {
      warnings.mockClear();
      relay.silence();
      await eventually(() =>
        expect(warnings).toBeCalledWith(expect.stringContaining('no answer'), 'HystrixWarning'),
      );
      relay.restore();
      // Until heartbeats, each of which reads the hash, show that the outage is over.
      const reads = relay.count('HGETALL');
      await eventually(() => expect(relay.count('HGETALL')).toBeGreaterThan(reads + 2));
    }
  });

  it('is not suspected when the process itself was busy', async () => {
    const { prefix } = await ownHash(port);
    const errors = [];
    const connecting = connectRedis(redisUrl(port), {
      prefix,
      timeout: 1000,
      onError: (e) => errors.push(e),
    });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    await (await connecting).close();
    expect(errors).toEqual([]);
  });
});

describe.skipIf(!port)('a Redis that has lost data', () => {
  const fields = { [OPEN]: stored(true, 5), [SIZE]: stored(null, 5) };

  it('is filled again, though nobody announced the loss', async () => {
    const { hash, errors, changes } = await instance({ fields, heartbeat: 30 });
    await hash.client.del(hash.name);
    await eventually(() => expect(errors).toEqual([expect.stringContaining('had lost 2 of the overrides')]));
    expect([await hash.read(), changes]).toEqual([{ version: '1', ...fields }, []]);
  });

  it('does not get a removed override back from an instance that missed the removal', async () => {
    const { hash, relay, set, has } = await instance({ fields });
    const witness = await connectRedis(redisUrl(port), { prefix: hash.prefix, heartbeat: 30, onError() {} });
    relay.cut();
    await set({ [OPEN]: null });
    await eventually(() => expect(witness.settings).toEqual({}));
    await hash.client.del(hash.name);
    await eventually(async () => expect(await hash.read()).toHaveProperty([OPEN]));
    await witness.close();
    relay.restore();
    await has({});
  });

  it.each([
    ['keeps both', { [SIZE]: 7 }, { [OPEN]: true, [SIZE]: 7 }],
    ['obeys a removal', { [OPEN]: null }, {}],
  ])('%s if an operator wrote first', async (_, written, expected) => {
    const { hash, relay, set, has } = await instance({ fields });
    relay.cut();
    await hash.client.del(hash.name);
    await set(written);
    relay.restore();
    await has(expected);
    await eventually(async () => expect(await hash.read()).toHaveProperty([OPEN]));
  });

  it('does not turn the clock back with an old snapshot', async () => {
    const { hash, changes } = await instance({ fields });
    await hash.write({ [OPEN]: stored(false, 4), [SIZE]: stored(9, 4) });
    await eventually(async () => expect(await hash.read()).toEqual({ version: '1', ...fields }));
    expect(changes).toEqual([]);
  });
});

describe.skipIf(!port)('secrets', () => {
  it('stay out of a refusal and out of the handle', async () => {
    const errors = [];
    const url = `redis://nobody:s3%2Fcret%@127.0.0.1:${port}/0?token=s3`;
    const source = await connectRedis(url, { onError: (error) => errors.push(error) });
    await source.close();
    expect(errors[0].message).toContain(`Redis at redis://127.0.0.1:${port}/0 failed: WRONGPASS`);
    expect(inspect([errors, source], { depth: 9, showHidden: true })).not.toMatch(/s3|nobody/);
  });
});

describe.skipIf(!port)('a link for other packages', () => {
  it('refuses at once while Redis is down, and mends itself', async () => {
    const relay = await relayTo(port);
    const link = linkToRedis(redisUrl(relay.port), 'This test', { onError() {} });
    onTestFinished(() => link.close());
    await link.started;
    relay.cut();
    await eventually(() => expect(() => link.session).toThrow('Redis at'));
    relay.restore();
    await eventually(() => expect(link.isUp).toBe(true));
    expect(await link.session.send('ECHO', 'back')).toBe('back');
  });
});

describe('bad arguments', () => {
  it.each([
    undefined,
    'user:s3cret@127.0.0.1',
    'amqp://:s3cret@127.0.0.1',
    'redis://:s3cret',
    'redis://127.0.0.1:12/s3cret@127.0.0.1',
    'redis://127.0.0.1:12#s3cret@127.0.0.1',
    'redis://127.0.0.1/s3cret',
  ])('the URL %s is refused and not quoted', async (url) => {
    const error = await connectRedis(url).catch((error) => error);
    expect(error.message).toContain("Redis's URL must look like");
    expect(inspect(error)).not.toContain('s3cret');
  });

  it.each([
    [{ prefx: 'a' }, "Did you mean 'prefix'?"],
    ['redis://u:s3cret@host', "but is 'redis://***@host'"],
    [{ prefix: '' }, 'prefix must be'],
    [{ heartbeat: 0 }, 'heartbeat must be from 1'],
  ])('%o is refused', async (options, message) => {
    await expect(connectRedis('redis://127.0.0.1', options as any)).rejects.toThrow(message);
  });
});
