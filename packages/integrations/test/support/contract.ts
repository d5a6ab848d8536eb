import { once } from 'node:events';
import { Agent, type Server } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { HystrixRequestCache, HystrixRequestContext } from 'hystrix-ts';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { get, open } from './client.js';
import type { MakeServer } from './servers.js';
import { Site } from './site.js';

const as = (user: string) => ({ headers: { user } });
const ownAnswer = (user: string) => ({ status: 200, body: { seen: [user, user], cached: [false, true] } });

async function listen(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

function close(server: Server) {
  server.close().closeAllConnections();
}

/** What every framework must do, over real HTTP. */
export function contract(makeServer: MakeServer) {
  const site = new Site();
  let server: Server;
  let port: number;

  beforeAll(async () => {
    server = await makeServer(site);
    server.on('request', () => site.emit('arrived'));
    port = await listen(server);
  }, 60_000);
  afterAll(() => close(server));

  /** Sends the body only once the server has the headers, a piece at a time. */
  async function drip(user: string, type: string, pieces: string[], agent?: Agent) {
    const arrived = site.next('arrived');
    const headers = { user, 'content-type': type };
    const { request, answer } = open(port, '/me', { method: 'POST', headers, agent: agent ?? false });
    request.flushHeaders();
    await arrived;
    for (const piece of pieces) request.write(await setTimeout(2, piece));
    request.end();
    return answer;
  }

  /** A request whose handler waits between its two calls. */
  async function paused() {
    const waiting = site.next('waiting');
    const { request, answer } = open(port, '/wait', as('ann'));
    request.end();
    return { request, answer, ...(await waiting) };
  }

  it('caches within a request, and not between requests', async () => {
    const before = site.profiles.loads;
    expect(await get(port, '/me', as('ann'))).toMatchObject(ownAnswer('ann'));
    expect(await get(port, '/me', as('bob'))).toMatchObject(ownAnswer('bob'));
    expect(site.profiles.loads - before).toBe(2);
  });

  it('keeps the context through a JSON body in delayed chunks', async () => {
    const answer = await drip('ann', 'application/json', ['{"a"', ':', '1}']);
    expect(answer).toMatchObject(ownAnswer('ann'));
    expect(answer.body.body).toEqual({ a: 1 });
  });

  it('keeps the context through a delayed upload', async () => {
    const head = '--x\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\n';
    const file = 'a'.repeat(100_000);
    const answer = await drip('ann', 'multipart/form-data; boundary=x', [head, file, 'z', '\r\n--x--\r\n']);
    expect(answer).toMatchObject(ownAnswer('ann'));
    expect(answer.body.body).toBe(`${file}z`);
  });

  it('gives each request on one keep-alive connection its own context', async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    let connections = 0;
    server.on('connection', () => connections++);
    for (const user of ['ann', 'bob']) {
      expect(await drip(user, 'application/json', ['{', '}'], agent)).toMatchObject(ownAnswer(user));
      expect(await get(port, '/me', { ...as(`${user}2`), agent })).toMatchObject(ownAnswer(`${user}2`));
    }
    expect(connections).toBe(1);
    agent.destroy();
  });

  it('keeps pipelined requests apart', async () => {
    const ask = (user, connection) =>
      `GET /me HTTP/1.1\r\nHost: localhost\r\nuser: ${user}\r\nConnection: ${connection}\r\n\r\n`;
    const socket = connect(port, '127.0.0.1');
    socket.write(ask('ann', 'keep-alive') + ask('bob', 'close'));
    expect((await text(socket)).match(/"seen":.*?"cached":\[.*?\]/g)).toEqual([
      '"seen":["ann","ann"],"cached":[false,true]',
      '"seen":["bob","bob"],"cached":[false,true]',
    ]);
  });

  it("never shows 200 concurrent users each other's entries", async () => {
    const users = Array.from({ length: 200 }, (_, index) => `user${index}`);
    const waiting: (() => void)[] = [];
    // All 200 have an entry before any reads it again.
    site.on(
      'waiting',
      ({ resume }) => waiting.push(resume) === 200 && waiting.reverse().forEach((go) => go()),
    );
    const answers = await Promise.all(users.map((user) => get(port, '/wait', as(user))));
    site.removeAllListeners('waiting');
    expect(answers).toMatchObject(users.map(ownAnswer));
  });

  it("ends the context with the response, after the response's listeners", async () => {
    const { answer, response, resume } = await paused();
    const loggedCalls = new Promise((resolve) =>
      response.on('finish', () => resolve(HystrixRequestContext.current()?.log.length)),
    );
    const handled = site.next('handled');
    resume();
    await answer;
    expect(await loggedCalls).toBe(2);
    expect(await handled).toMatchObject({ isOpen: false });
  });

  it('ends the context when the client hangs up, and lets the handler finish uncached', async () => {
    const { request, answer, response, resume } = await paused();
    const closed = once(response, 'close');
    request.destroy();
    await expect(answer).rejects.toThrow();
    await closed;
    const [before, handled] = [site.profiles.loads, site.next('handled')];
    resume();
    expect(await handled).toBeUndefined();
    expect(site.profiles.loads).toBe(before + 1);
  });

  it('goes on serving after a hang-up in mid-body and a handler that throws', async () => {
    const arrived = site.next('arrived');
    const headers = { user: 'eve', 'content-type': 'application/json' };
    const { request, answer } = open(port, '/me', { method: 'POST', headers });
    request.write('{"a"');
    await arrived;
    request.destroy();
    await expect(answer).rejects.toThrow();
    expect((await get(port, '/fail', as('eve'))).status).toBe(500);
    expect(await get(port, '/me', as('bob'))).toMatchObject(ownAnswer('bob'));
  });

  it('takes nothing from a context in which the server was started', async () => {
    const inner = new Site();
    await HystrixRequestContext.run(async () => {
      const server = await makeServer(inner);
      const port = await listen(server);
      await inner.profiles.me('starter');
      inner.on('handled', () => HystrixRequestCache.clear('me'));
      expect(await get(port, '/me', as('ann'))).toMatchObject(ownAnswer('ann'));
      close(server);
      expect(await inner.profiles.me('someone else')).toBe('starter');
      expect(HystrixRequestContext.current()!.log).toHaveLength(2);
    });
  });
}
