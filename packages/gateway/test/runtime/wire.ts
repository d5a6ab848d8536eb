import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';

export const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** Listens on loopback for one test. */
export async function listening(server, scheme = 'http') {
  const sockets = new Set<any>();
  const upstream = { url: '', port: 0, sockets, connections: 0, server };
  server.on('connection', (socket) => {
    upstream.connections++;
    sockets.add(socket);
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address();
  return Object.assign(upstream, { port, url: `${scheme}://127.0.0.1:${port}` });
}

/** An HTTP server that keeps the requests it has `seen`. */
export async function upstreamWith(answer: any = (_request, response) => response.end('ok')) {
  const seen: any[] = [];
  const server = createServer((incoming, response) => answer(incoming, response, seen.push(incoming)));
  return Object.assign(await listening(server), { seen });
}

/** A server that gets each piece of text as it comes, and answers in bytes of its own choosing. */
export function rawUpstream(answer) {
  return listening(
    createTcpServer((socket) => socket.on('data', (data) => answer(socket, data.toString('latin1')))),
  );
}

/** Nothing can come to listen on it, since it is held as the client's end of a connection. */
export async function deadUrl() {
  const { port } = await listening(createTcpServer());
  const holder = connect(port, '127.0.0.1').on('error', () => {});
  await once(holder, 'connect');
  return `http://127.0.0.1:${holder.localPort}`;
}

export async function bytesOf(stream) {
  return Buffer.concat(await stream.toArray());
}

export async function echo(incoming, response) {
  response.end(await bytesOf(incoming).catch(() => ''));
}

/** Starts a request and leaves its body open. `head` resolves with the response. */
export function begin({ port }, path, options = {}) {
  const outgoing = request({ host: '127.0.0.1', port, path, agent: false, ...options });
  const head = once(outgoing, 'response').then(([response]) => response.on('error', () => {}));
  head.catch(() => {});
  onTestFinished(() => void outgoing.destroy());
  return Object.assign(
    outgoing.on('error', () => {}),
    { head },
  );
}

/** A response whose head beat a short timeout, however many tries a busy machine needs for that. */
export function headInTime(gateway) {
  return until(async () => {
    const response = await begin(gateway, '/').end().head;
    expect(response.statusCode).toBe(200);
    return response;
  });
}

export async function call(gateway, path = '/', { body, ...options }: any = {}) {
  const response = await begin(gateway, path, options).end(body).head;
  const { statusCode: status, headers, headersDistinct: lines } = response;
  return { status, headers, lines, body: String(await bytesOf(response)) };
}

/** A client that writes bytes, and gathers as `text` what comes back. */
export function rawClient({ port }, text) {
  const socket = connect(port, '127.0.0.1');
  const closed = new Promise((resolve) => socket.on('close', () => resolve(client.text)));
  const client = { socket, closed, text: '', error: undefined };
  socket.on('data', (data) => (client.text += data.toString('latin1')));
  socket.on('error', (error) => (client.error = error));
  socket.write(text, 'latin1');
  onTestFinished(() => void socket.destroy());
  return client;
}

/** Writes until the other side has stopped taking bytes, or `most` have gone. Gives how many went. */
export async function writeUntilBlocked(stream, most) {
  const piece = Buffer.alloc(2 ** 18, 'x');
  for (let written = piece.length; ; written += piece.length) {
    const hasRoom = stream.write(piece);
    if (written >= most) return written;
    if (hasRoom) continue;
    const drained = once(stream, 'drain', { signal: AbortSignal.timeout(150) });
    if (!(await drained.catch(() => false))) return written;
  }
}
