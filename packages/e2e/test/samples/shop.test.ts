import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT, run } from '../support/process.js';

let output: { stdout: string; stderr: string };

/** A scene's text, and its table of calls. */
function scene(number: number) {
  const text = output.stdout.split(/^(?=\d\. )/m)[number];
  const calls = [...text.matchAll(/^ +(\w+\(\d\)) +(.*?) {2,}([A-Z_, ]+?) +\d+ ms +(.+)$/gm)].map(
    ([, call, answer, events, backend]) => ({ call, answer, events, backend }),
  );
  return { text, calls };
}

describe('the shop demo', () => {
  beforeAll(async () => {
    output = await run('npm', ['--silent', 'start'], { cwd: join(ROOT, 'samples/shop') });
  });

  it('exits by itself, with no warning', () => {
    expect(output.stderr).toBe('');
    expect(output.stdout).toContain('Done in');
  });

  it('fetches products 1,1,1,2,2,5 with three backend calls', () => {
    const { text, calls } = scene(1);
    expect(calls.map(({ call, backend }) => [call, backend])).toEqual([
      ['getProduct(1)', 'GET /products/1 200'],
      ['getProduct(1)', '-'],
      ['getProduct(1)', '-'],
      ['getProduct(2)', 'GET /products/2 200'],
      ['getProduct(2)', '-'],
      ['getProduct(5)', 'GET /products/5 200'],
    ]);
    expect(text).toContain('cost 3 backend calls');
  });

  it('reads the new value after an update', () => {
    expect(scene(2).calls.map(({ answer, backend }) => [answer, backend])).toEqual([
      ['Kettle, €39', 'GET /products/1 200'],
      ['Kettle, €39', '-'],
      ['-', 'PUT /products/1 200'],
      ['Kettle, €29', 'GET /products/1 200'],
    ]);
  });

  it('cuts a slow call off, and aborts its HTTP request', () => {
    expect(scene(3).calls).toMatchObject([
      { answer: 'Teapot, Strainer', events: 'SUCCESS', backend: 'GET /recommendations/1 200' },
      { answer: 'Gift card', events: 'TIMEOUT, FALLBACK_SUCCESS', backend: 'GET /recommendations/1 aborted' },
    ]);
  });

  it('opens the circuit in an outage, answers with the fallback, and closes it again', () => {
    const { text, calls } = scene(4);
    const states = [...text.matchAll(/circuit \w+ → (\w+)/g)].map(([, to]) => to);
    expect(states).toEqual(['OPEN', 'HALF_OPEN', 'OPEN', 'HALF_OPEN', 'CLOSED']);

    const kinds = new Set(calls.map(({ answer, events, backend }) => `${answer} | ${events} | ${backend}`));
    expect([...kinds]).toEqual([
      '7 in stock | SUCCESS | GET /stock/1 200',
      'Ask in store | FAILURE, FALLBACK_SUCCESS | GET /stock/1 503',
      'Ask in store | SHORT_CIRCUITED, FALLBACK_SUCCESS | -',
    ]);
    expect(calls.at(-1)?.events).toBe('SUCCESS');
  });
});
