import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A way to a server on loopback that a test can break, without disturbing the server's other clients. */
export async function relayTo(serverPort) {
  const sockets = new Set<any>();
  let state = 'open';
  let relayed = '';
  const track = (socket) => {
    sockets.add(socket);
    return socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  };
  const server = createServer((client) => {
    relay.accepted++;
    track(client);
    if (state === 'cut') return client.destroy();
    if (state === 'silent') return client.resume();
    const upstream = track(connect(serverPort, '127.0.0.1'));
    client.pipe(upstream).pipe(client);
    client.on('data', (data) => (relayed += data));
    client.on('close', () => upstream.destroy());
    upstream.on('close', () => client.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay = {
    port: (server.address() as any).port,
    accepted: 0,
    sockets,
    /** How often the clients have sent this text. */
    count: (text) => relayed.split(text).length - 1,
    /** Ends each connection, and each new one at once. */
    cut() {
      state = 'cut';
      for (const socket of sockets) socket.destroy();
    },
    /** Swallows all that is sent and tells nobody, as a firewall does. These connections never recover. */
    silence() {
      state = 'silent';
      for (const socket of sockets) socket.unpipe().resume();
    },
    restore() {
      state = 'open';
    },
    /** From then on, connections are refused. */
    async close() {
      relay.cut();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  onTestFinished(relay.close);
  return relay;
}
