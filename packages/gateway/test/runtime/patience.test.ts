import { once } from 'node:events';
import { createServer, Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { respond } from 'hystrix-ts/gateway';
import undiciTimers from 'undici/lib/util/timers.js';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gatewayTo } from './gateway.js';
import { begin, call, listening, rawClient, rawUpstream, until, upstreamWith } from './wire.js';

const FIVE_MINUTES = 300_000;
const DAY = 86_400_000;
const UPGRADE = 'Connection: Upgrade\r\nUpgrade: websocket\r\n';
const KINDS = {
  stream: { ask: 'GET / HTTP/1.1\r\nHost: a\r\n\r\n', grant: 'HTTP/1.1 200 OK\r\n\r\n' },
  tunnel: { ask: `GET / HTTP/1.1\r\nHost: a\r\n${UPGRADE}\r\n`, grant: `HTTP/1.1 101 OK\r\n${UPGRADE}\r\n` },
};

/** Fake timers reach neither a socket's timeout nor undici's clock, so a silence is played to those by hand. */
function fakeSilence() {
  const spy = vi.spyOn(Socket.prototype, 'setTimeout');
  onTestFinished(() => spy.mockRestore());
  const timed = () => [...new Set<any>(spy.mock.contexts)].filter((each) => each.timeout && !each.destroyed);
  const pass = (milliseconds) => {
    undiciTimers.tick(0);
    undiciTimers.tick(milliseconds);
    for (const socket of timed()) if (socket.timeout <= milliseconds) socket.emit('timeout');
  };
  return { timed, pass };
}

/** A stream or tunnel whose head the client has. Neither end closes by itself. */
async function opened({ ask, grant }) {
  const upstream = await listening(
    createServer({ allowHalfOpen: true }, (socket) => socket.once('data', () => socket.write(grant))),
  );
  const client = rawClient(await gatewayTo(upstream, { filters: ['Hystrix=live'] }), ask);
  client.socket.allowHalfOpen = true;
  await until(() => expect(client.text).toContain('\r\n\r\n'));
  return { client, far: [...upstream.sockets][0] };
}

async function expectCutWhenUnread(silence) {
  const socket = await until(() => {
    const [blocked] = silence.timed().filter(({ writableLength }) => writableLength > 0);
    silence.pass(FIVE_MINUTES - 1);
    expect(blocked?.destroyed).toBe(false);
    silence.pass(FIVE_MINUTES);
    return blocked;
  });
  expect(socket.destroyed).toBe(true);
}

describe.each(Object.entries(KINDS))('a %s', (_name, kind) => {
  it('outlasts a day of silence', async () => {
    const silence = fakeSilence();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const { client, far } = await opened(kind);
    silence.pass(DAY);
    vi.advanceTimersByTime(DAY);
    far.write('still here');
    await until(() => expect(client.text).toContain('still here'));
  });

  it('is cut when its client has taken nothing for five minutes', async () => {
    const silence = fakeSilence();
    const { client, far } = await opened(kind);
    client.socket.pause();
    far.write(Buffer.alloc(2 ** 25));
    await expectCutWhenUnread(silence);
    await until(() => expect(far.destroyed).toBe(true));
  });
});

it('cuts a client that takes none of a whole body for five minutes', async () => {
  const silence = fakeSilence();
  const filters = [() => respond(200, {}, Buffer.alloc(2 ** 25))];
  rawClient(await gatewayTo({ url: 'no://op' }, { filters }), KINDS.stream.ask).socket.pause();
  await expectCutWhenUnread(silence);
});

it.each(['client', 'upstream'])('cuts a tunnel that is silent for 5 s after its %s closed', async (side) => {
  const silence = fakeSilence();
  const { client, far } = await opened(KINDS.tunnel);
  const [near] = silence.timed();
  const [closer, other] = side === 'client' ? [client.socket, far] : [far, client.socket];
  closer.end();
  await once(other, 'end');
  await until(() => expect(near.timeout).toBe(5000));
  expect(near.destroyed).toBe(false);
  silence.pass(5000);
  expect(near.destroyed).toBe(true);
});

it.each([
  [FIVE_MINUTES - 10_000, 200],
  [FIVE_MINUTES + 1000, 504],
])('answers a head that takes %i ms, with no response-timeout, with %i', async (wait, status) => {
  const upstream = await upstreamWith(() => {});
  const request = begin(await gatewayTo(upstream), '/').end();
  const [, response] = await once(upstream.server, 'request');
  fakeSilence().pass(wait);
  response.end();
  expect((await request.head).statusCode).toBe(status);
});

describe('interim answers that nobody asked for', () => {
  const CONTINUE = 'HTTP/1.1 100 Continue\r\n\r\n';
  const HINTS = 'HTTP/1.1 103 Early Hints\r\nLink: </a.css>\r\n\r\n';
  const HEAD = `HTTP/1.1 200 OK\r\nContent-Length: ${CONTINUE.length}\r\n\r\n`;

  it.each([
    ['at once', [CONTINUE + HINTS + CONTINUE + HEAD, CONTINUE]],
    ['byte by byte', [...(HINTS + CONTINUE + HEAD + CONTINUE)]],
  ])('are dropped when they come %s, but not from a body', async (_name, pieces) => {
    const upstream = await rawUpstream(async (socket) => {
      for (const piece of pieces) await setImmediate(socket.setNoDelay().write(piece));
    });
    const gateway = await gatewayTo(upstream);
    for (const reply of [await call(gateway), await call(gateway)])
      expect([reply.status, reply.body, reply.headers.link]).toEqual([200, CONTINUE, undefined]);
    expect(upstream.connections).toBe(1);
  });

  it('fail the request if one has no end', async () => {
    const upstream = await rawUpstream((socket) =>
      socket.write(`HTTP/1.1 103 A\r\nB: ${'c'.repeat(20_000)}`),
    );
    expect((await call(await gatewayTo(upstream))).status).toBe(500);
  });
});
