import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Hystrix } from 'hystrix-ts/core';
import { createGateway, type GatewayOptions } from 'hystrix-ts/gateway';
import { onTestFinished, vi } from 'vitest';

export const until = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** A message as it was on the wire. */
function seen(message: IncomingMessage, bytes: Buffer) {
  return {
    headers: message.headers,
    /** One value for each line of that name. */
    lines: (name: string) => message.headersDistinct[name.toLowerCase()] ?? [],
    bytes,
    body: bytes.toString(),
  };
}

/** A server on a free loopback port, which lasts for one test. Gives its URL. */
export async function serve(listener: (request: IncomingMessage, response: ServerResponse) => unknown) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

export type Call = ReturnType<typeof seen> & { method: string; url: string };

/** An upstream that reads each request whole, records it in `calls`, and then answers: by default 200 and `ok`. */
export async function startUpstream(
  answer = (call: Call, response: ServerResponse): unknown => response.end('ok'),
) {
  const calls: Call[] = [];
  const { server, url } = await serve(async (incoming, response) => {
    const bytes = await buffer(incoming).catch(() => undefined);
    if (bytes === undefined) return;
    const call = { ...seen(incoming, bytes), method: incoming.method!, url: incoming.url! };
    calls.push(call);
    answer(call, response);
  });
  return { server, url, calls };
}

/** An upstream that cannot be reached: its port was ours a moment ago, and now refuses connections. */
export async function deadUrl() {
  const { server, url } = await serve(() => {});
  await once(server.close(), 'close');
  return url;
}

export interface Sent {
  method?: string;
  /** A list is a line for each value. */
  headers?: Record<string, string | string[]>;
  body?: string | Uint8Array;
}

/** One request on a connection of its own, with `path` sent byte for byte. */
export async function send(url: string, path: string, { method = 'GET', headers = {}, body }: Sent = {}) {
  const length = body === undefined ? {} : { 'Content-Length': Buffer.byteLength(body) };
  const outgoing = request(url, { method, path, headers: { ...length, ...headers }, agent: false }).end(body);
  const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
  outgoing.on('error', () => {});
  return { status: response.statusCode!, ...seen(response, await buffer(response)) };
}

/** A folder with these files, which lasts for one test. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), 'hystrix-gateway-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileWith = (content: string, name = 'application.yml') =>
  join(folderWith({ [name]: content }), name);

/** A gateway on a free port, which lasts for one test. The engine is reset after it. */
export async function startGateway(options: GatewayOptions<string, string>) {
  const errors: Error[] = [];
  const warnings: string[] = [];
  const gateway = createGateway({
    env: {},
    onError: (error) => errors.push(error),
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  onTestFinished(async () => {
    await gateway.close(0);
    Hystrix.reset();
  });
  const url = await gateway.listen(0);
  return { gateway, url, errors, warnings, send: (path: string, sent?: Sent) => send(url, path, sent) };
}
