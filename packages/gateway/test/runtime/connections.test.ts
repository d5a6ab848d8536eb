import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findProgram } from '../../../../scripts/test-programs.js';
import { gatewayTo, scratchFolder } from './gateway.js';
import {
  begin,
  bytesOf,
  call,
  deadUrl,
  headInTime,
  listening,
  rawUpstream,
  until,
  upstreamWith,
} from './wire.js';

describe('connections to an upstream', () => {
  it('are used again, and closed when idle', async () => {
    const upstream = await upstreamWith();
    const kept = await gatewayTo(upstream);
    for (let count = 0; count < 3; count++) await call(kept);
    expect(upstream.connections).toBe(1);
    await kept.close();
    await call(await gatewayTo(upstream, { settings: { 'httpclient.pool.max-idle-time': '20ms' } }));
    await until(() => expect(upstream.sockets.size).toBe(0));
  });

  it('are replaced when the upstream has closed them', async () => {
    const upstream = await upstreamWith();
    const gateway = await gatewayTo(upstream);
    for (const close of ['destroy', 'resetAndDestroy', 'destroy']) {
      expect((await call(gateway, '/', { method: 'POST', body: 'a' })).status).toBe(200);
      for (const socket of upstream.sockets) socket[close]();
    }
  });

  it.each([
    ['GET', 200, 3],
    ['POST', 500, 2],
  ])('that close under a %s give %i', async (method, status, calls) => {
    const upstream = await upstreamWith(({ socket }, response, count) =>
      count === 2 ? socket.destroy() : response.end(),
    );
    const gateway = await gatewayTo(upstream);
    await call(gateway);
    expect((await call(gateway, '/', { method })).status).toBe(status);
    expect(upstream.seen).toHaveLength(calls);
  });

  it('are not tried again when a new one closes', async () => {
    const upstream = await upstreamWith(({ socket }) => socket.destroy());
    expect((await call(await gatewayTo(upstream))).status).toBe(500);
    expect(upstream.seen).toHaveLength(1);
  });
});

describe('timeouts', () => {
  it('give up a connection that is not made in time', async () => {
    const silent = await rawUpstream(() => {});
    const gateway = await gatewayTo(
      { url: `https://127.0.0.1:${silent.port}` },
      { metadata: { 'connect-timeout': 30 } },
    );
    expect((await call(gateway)).status).toBe(500);
    expect(gateway.errors.join()).toContain('connect-timeout, 30 ms');
    await until(() => expect(silent.sockets.size).toBe(0));
  });

  it('give up a connection in the making when its client leaves', async () => {
    const silent = await rawUpstream(() => {});
    const gateway = await gatewayTo(
      { url: `https://127.0.0.1:${silent.port}` },
      { metadata: { 'connect-timeout': 60_000 } },
    );
    const request = begin(gateway, '/').end();
    await until(() => expect(silent.sockets.size).toBe(1));
    request.destroy();
    await until(() => expect(silent.sockets.size).toBe(0));
  });

  it('answer 504 for a late head, and hang up', async () => {
    const upstream = await upstreamWith(() => {});
    const gateway = await gatewayTo(upstream, { settings: { 'httpclient.response-timeout': '30ms' } });
    expect((await call(gateway)).status).toBe(504);
    await until(() => expect(upstream.sockets.size).toBe(0));
  });

  it('let a download outlast them', async () => {
    let download;
    const upstream = await upstreamWith(
      ({ url }, response) => url === '/late' || (download = response).write('a'),
    );
    const gateway = await gatewayTo(upstream, { metadata: { 'response-timeout': 100 } });
    const response = await headInTime(gateway);
    expect((await call(gateway, '/late')).status).toBe(504);
    download.end('b');
    expect(String(await bytesOf(response))).toBe('ab');
  });
});

describe.skipIf(!findProgram('openssl'))('an HTTPS upstream', () => {
  async function secureUpstream(names) {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratchFolder(), name));
    const flags = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test'.split(
      ' ',
    );
    execFileSync('openssl', [...flags, '-addext', `subjectAltName=${names}`, '-keyout', key, '-out', cert], {
      stdio: 'pipe',
    });
    const server = createServer(
      { key: readFileSync(key), cert: readFileSync(cert) },
      ({ headers, socket }, response) => response.end(`${headers.host} ${socket.servername}`),
    );
    return Object.assign(await listening(server, 'https'), {
      trusted: { 'httpclient.ssl.trusted-x509-certificates': [cert] },
    });
  }

  it('is reached if its certificate is trusted, or if any is', async () => {
    const upstream = await secureUpstream('IP:127.0.0.1');
    const statusWith = async (settings) => (await call(await gatewayTo(upstream, { settings }))).status;
    expect(await statusWith({})).toBe(500);
    expect(await statusWith(upstream.trusted)).toBe(200);
    expect(await statusWith({ 'httpclient.ssl.use-insecure-trust-manager': true })).toBe(200);
  });

  it("must have a certificate for its own name, whatever the request's Host", async () => {
    const upstream = await secureUpstream('DNS:localhost');
    const options = { settings: upstream.trusted, filters: ['PreserveHostHeader'] };
    const byName = await gatewayTo({ url: `https://localhost:${upstream.port}` }, options);
    for (const host of ['a.example', 'b.example'])
      expect((await call(byName, '/', { headers: { host } })).body).toBe(`${host} localhost`);
    expect(upstream.connections).toBe(1);
    const byAddress = await gatewayTo(upstream, options);
    expect((await call(byAddress, '/', { headers: { host: 'localhost' } })).status).toBe(500);
  });
});

describe('lb://', () => {
  const named = (name) => upstreamWith((_request, response) => response.end(name));
  const service = { url: 'lb://users' };

  it('rotates over what discovery knows at the time', async () => {
    const [a, b] = [await named('a'), await named('b')];
    let urls = [a.url, `${b.url}/`];
    const discovery = { instances: async (name) => (name === 'users' ? urls : []) };
    const gateway = await gatewayTo(service, { extensions: { discovery } });
    const next = async () => (await call(gateway)).body;
    expect([await next(), await next(), await next()]).toEqual(['a', 'b', 'a']);
    urls = [b.url];
    expect([await next(), await next()]).toEqual(['b', 'b']);
    urls = [];
    expect((await call(gateway)).status).toBe(503);
  });

  it('retries on the next instance, however many requests run at once', async () => {
    const urls = [await deadUrl(), await deadUrl(), (await named('up')).url];
    const extensions = { discovery: { instances: () => urls } };
    const gateway = await gatewayTo(service, { filters: ['Retry=2'], extensions });
    const replies = await Promise.all(Array.from({ length: 12 }, () => call(gateway)));
    expect(replies.map(({ body }) => body)).toEqual(Array(12).fill('up'));
  });
});

describe('closing', () => {
  it('lets a request under way finish, and takes no other', async () => {
    let answer;
    const upstream = await upstreamWith((_request, response) => (answer = response));
    const gateway = await gatewayTo(upstream);
    const reply = call(gateway, '/', { headers: { Connection: 'keep-alive' } });
    await until(() => expect(answer).toBeDefined());
    const closed = gateway.close();
    await expect(call(gateway)).rejects.toThrow();
    answer.end('done');
    expect(await reply).toMatchObject({ body: 'done', headers: { connection: 'close' } });
    await closed;
    await until(() => expect(upstream.sockets.size).toBe(0));
  });

  it('cuts what is left after the time of grace', async () => {
    const upstream = await upstreamWith((_request, response) => response.write('a'));
    const gateway = await gatewayTo(upstream);
    const response = await begin(gateway, '/').end().head;
    await gateway.close(20);
    await expect(bytesOf(response)).rejects.toThrow('aborted');
  });
});
