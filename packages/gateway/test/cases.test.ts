import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { deadUrl, fileWith, startGateway, startUpstream } from './support/harness.js';

const { cases } = JSON.parse(readFileSync(new URL('recorded/cases.json', import.meta.url), 'utf8'));

/** One recorded file lost the `$'` that ends its pattern, and is no YAML without it. */
const UNCLOSED = "regexp: '^/a/(\\d{1,3})/(\\w+)\n";
const mended = (config) => config.replace(UNCLOSED, () => `${UNCLOSED.trimEnd()}$'\n`);

/** A text is one line, a list is a line for each, and null is none. */
function expectHeaders(message, expected = {}) {
  const seen = Object.keys(expected).map((name) => [name, message.lines(name)]);
  expect(seen).toEqual(Object.entries(expected).map(([name, lines]) => [name, [lines ?? []].flat()]));
}

test.for(cases.map((each) => [each.name, each]))('%s', async ([, { config, requests }]) => {
  let replies = [];
  const upstream = await startUpstream((_call, response) => {
    const { status = 200, headers = {}, body = '', delayMs = 0 } = replies.shift() ?? {};
    const timer = setTimeout(() => response.writeHead(status, headers).end(body), delayMs);
    response.on('close', () => clearTimeout(timer));
  });
  const dead = await deadUrl();
  const file = fileWith(mended(config).replaceAll('${UPSTREAM}', upstream.url).replaceAll('${DEAD}', dead));
  const gateway = await startGateway({ file, watch: false });

  for (const { send, upstreamReplies = [], expect: expected } of requests) {
    replies = [...upstreamReplies];
    upstream.calls.length = 0;

    const response = await gateway.send(send.path, send);

    const { status, headers, body, upstreamCalls, upstreamSaw, ...unchecked } = expected;
    expect(unchecked).toEqual({});
    expect(response.status, `${send.method} ${send.path}`).toBe(status);
    expectHeaders(response, headers);
    if (body !== undefined) expect(response.body).toBe(body);
    expect(upstream.calls).toHaveLength(upstreamCalls);
    if (upstreamSaw === undefined) continue;
    const call = upstream.calls.at(-1)!;
    const { headers: sawHeaders, ...saw } = upstreamSaw;
    expect(call).toMatchObject(saw);
    expect(call.body).toBe(send.body ?? '');
    expectHeaders(call, sawHeaders);
    if (!/PreserveHostHeader|SetRequestHost/.test(config))
      expectHeaders(call, { Host: new URL(upstream.url).host });
  }
});

test('the file that lost its closing quote is refused as it was recorded, and is the only one', async () => {
  const broken = cases.filter(({ config }) => mended(config) !== config);
  expect(broken.map(({ name }) => name)).toEqual(['rewrite-path-expanded-numbered-groups']);
  await expect(startGateway({ file: fileWith(broken[0].config) })).rejects.toThrow(
    /Invalid YAML: Missing closing/,
  );
});
