import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { codeOf } from '../exchange/gateway-error.js';
import type { Address } from '../loading/addresses.js';
import { hostInUrl } from '../loading/instances.js';

const CURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is already in use (EADDRINUSE). Choose another, or 0 for any free one.',
  EACCES: 'the port needs privileges (EACCES). Choose one above 1023.',
};

/** Gives the server's URL. `purpose` goes on from "Cannot listen". */
export async function listenOn(server: Server, { port, host }: Address, purpose = ''): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const code = codeOf(cause);
    const cure = CURES[code] ?? `it is not an address of this machine (${code}).`;
    throw Object.assign(
      new Error(`Cannot listen${purpose} on ${hostInUrl(host)}:${port}: ${cure}`, { cause }),
      { code },
    );
  }
  return `http://${hostInUrl(host)}:${(server.address() as AddressInfo).port}`;
}
