import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Starts the server on loopback until the test ends, and gives its address. */
export async function serve(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
