import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { serveDashboard, streamAddresses } from '../../src/index.js';
import { serve } from '../support/server.js';

/** As Java wrote them. */
export const [COMMAND, POOL, COLLAPSER] = readFileSync(
  new URL('../recorded/stream-frames.jsonl', import.meta.url),
  'utf8',
)
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** A command's frame with these calls in its window, and no others. */
export function command(name, { success = 0, failure = 0, ...fields }: Record<string, any> = {}) {
  const counts = Object.keys(COMMAND).filter((field) => field.startsWith('rolling'));
  return {
    ...COMMAND,
    ...Object.fromEntries(counts.map((field) => [field, 0])),
    name,
    rollingCountSuccess: success,
    rollingCountFailure: failure,
    requestCount: success + failure,
    errorCount: failure,
    ...fields,
  };
}

/** An instance on loopback. A client gets its frames at once and at each `send`; a string goes out as it is. */
export async function instance(...frames) {
  const [clients, requests] = [new Set<any>(), []];
  const text = () =>
    frames
      .map((frame) => (typeof frame === 'string' ? frame : `data: ${JSON.stringify(frame)}\n\n`))
      .join('');
  const stream = (_request, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(`ping: \n\n${text()}`);
    clients.add(response.on('close', () => clients.delete(response)));
  };
  const self = {
    requests,
    answer: stream,
    url: await serve(
      createServer((request, response) => {
        requests.push(request);
        self.answer(request, response);
      }),
    ),
    get name() {
      return new URL(self.url).host;
    },
    send(...next) {
      frames = next;
      for (const client of clients) client.write(text());
    },
    fail() {
      self.answer = (_request, response) => response.writeHead(503).end();
      for (const client of clients) client.end();
    },
    recover: () => void (self.answer = stream),
  };
  return self;
}

/** What `hystrix dashboard` starts, with the changes that it would log. */
export async function standalone(...urls) {
  const changes = [];
  const onChange = (status) => void changes.push(status);
  const server = await serveDashboard({
    streams: streamAddresses(urls),
    port: 0,
    host: '127.0.0.1',
    onChange,
  });
  onTestFinished(() => server.close());
  return { url: server.url, changes };
}
