import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Hystrix } from 'hystrix-ts/core';
import { createGateway } from 'hystrix-ts/gateway';
import { onTestFinished } from 'vitest';

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hystrix-gateway-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A listening gateway whose first route leads to `url`. It keeps the messages of its `errors`. */
export async function gatewayTo(
  { url },
  { settings, extensions, redis, otherRoutes = [], ...route }: any = {},
) {
  const errors: string[] = [];
  const gateway = createGateway({
    routes: [{ uri: url, ...route }, ...otherRoutes],
    settings,
    extensions,
    redis,
    env: {},
    onWarning: () => {},
    onError: ({ message }) => errors.push(message),
  });
  onTestFinished(async () => {
    await gateway.close(0);
    Hystrix.reset();
  });
  // On a busy machine the usual second can pass by itself.
  Hystrix.configure({ 'hystrix.command.default.execution.isolation.thread.timeoutInMilliseconds': 20_000 });
  const { port } = new URL(await gateway.listen(0));
  return { port: Number(port), errors, close: (grace?) => gateway.close(grace) };
}

export function eventsOfCalls() {
  const calls = [];
  onTestFinished(Hystrix.on('command', ({ events }) => calls.push(events.join())));
  return calls;
}
