import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { gatewayTo } from './gateway.js';
import { deadUrl, rawClient, rawUpstream, until, upstreamWith } from './wire.js';

const UPGRADE = 'Connection: Upgrade\r\nUpgrade: websocket\r\n';
const ASK = `GET / HTTP/1.1\r\nHost: a\r\n${UPGRADE}\r\n`;
const GRANT = `HTTP/1.1 101 Switching Protocols\r\n${UPGRADE}\r\n`;

async function echoUpstream() {
  const upstream = await upstreamWith();
  new WebSocketServer({ server: upstream.server }).on('connection', (socket, { url }) => {
    socket.on('message', (data) => (String(data) === 'bye' ? socket.close(4001, url) : socket.send(data)));
  });
  return upstream;
}

async function open({ port }, path = '/', protocols = []) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, protocols);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

it('passes messages, the subprotocol and the close, through filters and a circuit', async () => {
  const { port } = await echoUpstream();
  const route = { predicates: ['Header=Upgrade, websocket'], filters: ['Hystrix=chat', 'StripPrefix=1'] };
  const socket = await open(await gatewayTo({ url: `ws://127.0.0.1:${port}` }, route), '/ws/room?a=1', [
    'chat',
  ]);
  expect(socket.protocol).toBe('chat');
  const message = randomBytes(2 ** 21);
  socket.send(message);
  expect(message.equals((await once(socket, 'message'))[0])).toBe(true);
  socket.send('bye');
  expect((await once(socket, 'close')).map(String)).toEqual(['4001', '/room?a=1']);
});

it('loses no bytes that come with either head', async () => {
  const upstream = await rawUpstream((socket, text) =>
    socket.write(text.startsWith('GET') ? `${GRANT}hello ` : text),
  );
  const client = rawClient(await gatewayTo(upstream), `${ASK}early`);
  await until(() => expect(client.text).toMatch(/\r\n\r\nhello early$/));
});

it('delivers all that a side sent before it closed', async () => {
  const LONG = 'x'.repeat(2 ** 23);
  let received = 0;
  const taker = await rawUpstream((socket, text) =>
    text.startsWith('GET') ? socket.write(GRANT) : (received += text.length),
  );
  const sender = rawClient(await gatewayTo(taker), ASK);
  await until(() => expect(sender.text).toContain('101'));
  sender.socket.end(LONG);
  await sender.closed;
  expect(received).toBe(LONG.length);

  const giver = await rawUpstream((socket) => socket.end(GRANT + LONG));
  const text = await rawClient(await gatewayTo(giver), ASK).closed;
  expect(text.split('\r\n\r\n')[1].length).toBe(LONG.length);
});

it('closes each side when the other is lost', async () => {
  const upstream = await echoUpstream();
  const gateway = await gatewayTo(upstream);
  (await open(gateway)).terminate();
  await until(() => expect(upstream.sockets.size).toBe(0));
  const socket = await open(gateway);
  for (const each of upstream.sockets) each.resetAndDestroy();
  expect((await once(socket, 'close'))[0]).toBe(1006);
});

it('ends the handshake with the upstream when the client leaves', async () => {
  const upstream = await rawUpstream(() => {});
  const client = rawClient(await gatewayTo(upstream), ASK);
  await until(() => expect(upstream.sockets.size).toBe(1));
  client.socket.destroy();
  await until(() => expect(upstream.sockets.size).toBe(0));
});

it('answers a refused or failed handshake as an ordinary request', async () => {
  const refusing = await upstreamWith((_request, response) => response.writeHead(401).end('Who are you?'));
  expect(await rawClient(await gatewayTo(refusing), ASK).closed).toMatch(/^HTTP\/1.1 401.*Who are you\?/s);
  expect(await rawClient(await gatewayTo({ url: await deadUrl() }), ASK).closed).toMatch(/^HTTP\/1.1 500/);
});

it('cuts open tunnels when the gateway has closed', async () => {
  const upstream = await echoUpstream();
  const gateway = await gatewayTo(upstream);
  const closed = once(await open(gateway), 'close');
  await gateway.close(20);
  expect((await closed)[0]).toBe(1006);
  await until(() => expect(upstream.sockets.size).toBe(0));
});
