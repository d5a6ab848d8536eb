import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Runtime } from '../support/runtimes.js';

export const OURS = 'hystrix-ts';

export interface Setup {
  readonly name: string;
  readonly routeCount: number;
  /** In milliseconds, in place of our circuits' default. */
  readonly timeout?: number;
}

export interface ProxyProcess {
  readonly url: string;
  usage(): Promise<NodeJS.ResourceUsage>;
}

export async function withProxy<Result>(
  runtime: Runtime,
  setup: Setup,
  upstream: string,
  task: (proxy: ProxyProcess) => Promise<Result>,
): Promise<Result> {
  const child = fork(new URL('./serve.js', import.meta.url), [upstream, JSON.stringify(setup)], {
    execPath: runtime.executable,
    execArgv: ['--no-deprecation'],
  });
  const exit = once(child, 'exit');
  async function reply<Message>(): Promise<Message> {
    const death = exit.then(() => Promise.reject(new Error(`The process of ${setup.name} has ended.`)));
    return (await Promise.race([once(child, 'message'), death]))[0] as Message;
  }
  try {
    const url = `http://127.0.0.1:${await reply<number>()}/api/items/42?detail=full`;
    return await task({ url, usage: () => (child.send('usage'), reply()) });
  } finally {
    child.kill();
    await exit;
  }
}
