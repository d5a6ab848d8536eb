import { describe, expect, it } from 'vitest';
import { gatewayTo } from './gateway.js';
import { call, deadUrl, echo, rawClient, rawUpstream, until, upstreamWith } from './wire.js';

const get = (path, lines = '') => `GET ${path} HTTP/1.1\r\nHost: a\r\n${lines}\r\n`;
const CLOSE = 'Connection: close\r\n';

describe('answers without a body', () => {
  it.each([
    ['HEAD', '200 OK', '123'],
    ['GET', '304 Not Modified', '123'],
    ['GET', '204 No Content', undefined],
  ])('%s with %s leaves the connection fit for more', async (method, status, length) => {
    const upstream = await rawUpstream((socket, text) =>
      socket.write(
        text.includes('/next')
          ? 'HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\nnext'
          : `HTTP/1.1 ${status}\r\nContent-Length: ${length ?? 0}\r\n\r\n`,
      ),
    );
    const gateway = await gatewayTo(upstream);
    const text = await rawClient(gateway, get('/').replace('GET', method) + get('/next', CLOSE)).closed;
    const [first, second, body] = text.split('\r\n\r\n');
    expect(first).toContain(`HTTP/1.1 ${status}`);
    expect(/content-length: (\d+)/i.exec(first)?.[1]).toBe(length);
    expect([second.split('\r\n')[0], body]).toEqual(['HTTP/1.1 200 OK', 'next']);
    expect(gateway.errors).toEqual([]);
  });

  it("promises no body when a filter changes a 304's status", async () => {
    const upstream = await upstreamWith((_request, response) =>
      response.writeHead(304, { 'Content-Length': 9 }).end(),
    );
    const gateway = await gatewayTo(upstream, { filters: ['SetStatus=200'] });
    expect(await call(gateway)).toMatchObject({ status: 200, body: '' });
  });

  it('skips early hints', async () => {
    const upstream = await upstreamWith((_request, response) => {
      response.writeEarlyHints({ link: '</a.css>; rel=preload' });
      response.end('ok');
    });
    expect(await call(await gatewayTo(upstream))).toMatchObject({ status: 200, body: 'ok' });
  });
});

describe('pipelined requests', () => {
  it('reach the upstream one at a time, and are answered in order', async () => {
    const log = [];
    const upstream = await upstreamWith(({ url }, response) => {
      log.push(`begin ${url}`);
      setImmediate(() => log.push(`end ${url}`) && response.end(`<${url}>`));
    });
    const post = 'POST /2 HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\nhi';
    const text = await rawClient(await gatewayTo(upstream), get('/1') + post + get('/3', CLOSE)).closed;
    expect(text.match(/<.*?>/g)).toEqual(['</1>', '</2>', '</3>']);
    expect(log).toEqual(['/1', '/2', '/3'].flatMap((url) => [`begin ${url}`, `end ${url}`]));
  });

  it.each([
    ['over 1,000 are waiting', get('/').repeat(1001)],
    ['an upgrade is among them', get('/', 'Connection: Upgrade\r\nUpgrade: websocket\r\n')],
  ])('lose their connection, and no other, when %s', async (_name, followers) => {
    const upstream = await upstreamWith(({ url }, response) => url === '/slow' || response.end('ok'));
    const gateway = await gatewayTo(upstream);
    expect(await rawClient(gateway, get('/slow') + followers).closed).toBe('');
    expect((await call(gateway, '/after')).body).toBe('ok');
    expect(upstream.seen.map(({ url }) => url)).not.toContain('/');
  });
});

describe('headers', () => {
  const BYTES = Buffer.from('résumé-履歴.pdf').toString('latin1');
  const LINES = `Content-Disposition: attachment; filename="${BYTES}"\r\nX-Name: ${BYTES}\r\n`;

  it.each([
    ['a whole body', `200 OK\r\nContent-Length: 2\r\n${LINES}\r\nok`],
    ['a body still to come', `200 OK\r\nContent-Length: 2\r\n${LINES}\r\n`],
    ['chunks still to come', `200 OK\r\nTransfer-Encoding: chunked\r\n${LINES}\r\n`],
    ['no body', `304 Not Modified\r\nContent-Length: 2\r\n${LINES}\r\n`],
  ])('keep their bytes over 127, with %s', async (_name, reply) => {
    let sent;
    const upstream = await rawUpstream((socket, text) => {
      sent = text;
      socket.write(`HTTP/1.1 ${reply}`, 'latin1');
    });
    const client = rawClient(await gatewayTo(upstream), get('/', LINES));
    await until(() => expect(client.text).toContain('\r\n\r\n'));
    expect(client.text).toContain(LINES);
    expect(sent).toContain(LINES);
  });

  it('that Connection names are dropped, but not one that a filter adds', async () => {
    const upstream = await upstreamWith((_request, response) =>
      response
        .writeHead(200, ['Connection', 'x-a', 'Connection', 'X-B', 'X-A', '1', 'x-b', '1', 'X-C', '1'])
        .end(),
    );
    const gateway = await gatewayTo(upstream, { filters: ['AddRequestHeader=X-Role, guest'] });
    const sent = { Connection: 'X-Role, X-Hop', 'X-Role': 'admin', 'X-Hop': '1' };
    const { headers } = await call(gateway, '/', { headers: sent });
    expect(Object.keys(headers).filter((name) => name.startsWith('x-'))).toEqual(['x-c']);
    expect(upstream.seen[0].headers).toEqual({
      host: `127.0.0.1:${upstream.port}`,
      connection: 'keep-alive',
      'x-role': 'guest',
    });
  });

  it('stay on their own lines', async () => {
    const cookies = ['a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'b=2'];
    const upstream = await upstreamWith((_request, response) =>
      response.setHeader('Set-Cookie', cookies).end(),
    );
    expect((await call(await gatewayTo(upstream))).lines['set-cookie']).toEqual(cookies);
  });

  it('that ask for HTTP/2 are dropped, and the body still goes', async () => {
    const upstream = await upstreamWith(echo);
    const headers = { Connection: 'Upgrade, HTTP2-Settings', Upgrade: 'h2c', 'HTTP2-Settings': 'AAMA' };
    const reply = await call(await gatewayTo(upstream), '/', { method: 'POST', headers, body: 'hello' });
    expect(reply).toMatchObject({ status: 200, body: 'hello' });
    expect(Object.keys(upstream.seen[0].headers).sort()).toEqual(['connection', 'content-length', 'host']);
  });
});

describe('targets', () => {
  it('take the path and host of a whole URL, and go to the route all the same', async () => {
    const [upstream, other] = [await upstreamWith(), await upstreamWith()];
    const gateway = await gatewayTo(upstream, { filters: ['PreserveHostHeader'] });
    await call(gateway, `${other.url}/a?b=1`);
    await call(gateway, `${other.url}?b=1`);
    expect(upstream.seen.map(({ url }) => url)).toEqual(['/a?b=1', '/?b=1']);
    expect(upstream.seen[0].headers.host).toBe(`127.0.0.1:${other.port}`);
    expect(other.connections).toBe(0);
  });

  it('may hold escapes that are not UTF-8', async () => {
    const upstream = await upstreamWith();
    await call(await gatewayTo(upstream), '/caf%E9');
    expect(upstream.seen[0].url).toBe('/caf%E9');
  });

  it('are refused with 400 when they climb, or are no path', async () => {
    const upstream = await upstreamWith();
    const gateway = await gatewayTo(upstream);
    const requests = [
      ...['/a/../b', '/a/%2e%2E/b', '/a/..;x/b', '/a%2f..%2fb', '/a\\..\\b', '/..', '/a#b', '/%zz'].map(
        (path) => get(path),
      ),
      'OPTIONS * HTTP/1.1\r\nHost: a\r\n\r\n',
      get('/', 'Host: b\r\n'),
      'POST / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n',
    ];
    for (const request of requests) {
      const client = rawClient(gateway, request);
      await until(() => expect(client.text).toMatch(/^HTTP/));
      expect(client.text, request).toMatch(/^HTTP\/1.1 400/);
    }
    expect(upstream.seen).toEqual([]);
  });
});

describe('an error tells the log its cause, and the client only its status', () => {
  const extensions = {
    filters: {
      Throw: () => () => {
        throw new Error('secret');
      },
      BadRequestHeader: () => (exchange, next) => {
        exchange.request.headers.set('X-secret', 'a\r\nb');
        return next();
      },
      BadResponseHeader: () => async (_exchange, next) => {
        const response = await next();
        response.headers.set('X-secret', 'a\r\nb');
        return response;
      },
    },
  };

  it.each([
    ['a dead upstream', async () => ({ url: await deadUrl() }), [], 'ECONNREFUSED'],
    [
      'an upstream that speaks no HTTP',
      () => rawUpstream((socket) => socket.write('SSH-2.0\r\n')),
      [],
      'HTTP/1.1',
    ],
    ...Object.keys(extensions.filters).map((name) => [name, () => upstreamWith(), [name], 'secret']),
  ])('%s', async (_name, start, filters, cause) => {
    const gateway = await gatewayTo(await start(), { filters, extensions });
    const { status, body } = await call(gateway, '/a?token=1');
    expect(status).toBe(500);
    expect(JSON.parse(body)).toEqual({
      timestamp: expect.any(String),
      path: '/a',
      status,
      error: 'Internal Server Error',
    });
    expect(gateway.errors).toEqual([expect.stringContaining(cause)]);
  });
});
