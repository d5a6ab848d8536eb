import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../../config/test/scratch-folder.js';
import { runCli, SUBCOMMANDS } from '../src/index.js';

const FILE = `spring.cloud.gateway:
  default-filters: ['AddResponseHeader=X-Via, gateway']
  routes:
    - id: users
      uri: http://users.invalid:8081
      predicates: [Path=/users/**]
      filters: ['RequestRateLimiter=10, 20']
    - id: "rest\\e[2J"
      uri: no://op
      order: 9
`;

async function check(text, ...args) {
  const folder = folderWith({ 'application.yml': text, 'application-broken.yml': 'server.port: x' });
  const [out, err] = [[], []];
  const terminal = { print: (line) => void out.push(line), printError: (line) => void err.push(line) };
  const code = await runCli(
    ['gateway', join(folder, 'application.yml'), '--check', ...args],
    SUBCOMMANDS,
    terminal,
  );
  return { code, out: out.join('\n'), err: err.join('\n').replaceAll(join(folder, '/'), '') };
}

it('prints the routes and where rate limits are kept', async () => {
  expect(await check(FILE)).toEqual({
    code: 0,
    err: '',
    out: `users -> http://users.invalid:8081
  predicate  Path=/users/**
  filter     AddResponseHeader=X-Via, gateway
  filter     RequestRateLimiter=10, 20

rest\\x1b[2J -> no://op  (order 9)
  predicate  (every request)
  filter     AddResponseHeader=X-Via, gateway

Checked 2 routes. Rate limits are kept in this process's memory.`,
  });
});

it.each([
  ['spring.redis: { host: a.invalid, password: s3cret }', [], 'Redis at redis://a.invalid:6379.'],
  ['spring.data.redis: { port: 1, database: 2, ssl.enabled: true }', [], 'Redis at rediss://localhost:1/2.'],
  ['spring.data.redis.url: redis://u:s3cret@a.invalid', [], 'Redis at redis://a.invalid.'],
  ['spring.redis.host: a.invalid', ['--redis', 'redis://:s3cret@b.invalid'], 'Redis at redis://b.invalid.'],
  ['spring.redis.host: a.invalid', ['--redis', 'none'], "this process's memory."],
  ['spring.redis.timeout: 1s', [], "this process's memory."],
])('names the store for %s %j', async (settings, args, store) => {
  expect((await check(FILE + settings, ...args)).out.split('kept in ')[1]).toBe(store);
});

it('prints warnings and every error, and no routes, for a bad file', async () => {
  expect(
    await check(FILE.replace('order: 9', 'ordre: 9').replace('Path', 'Pa\u0007th').replace('no://op', 'op')),
  ).toEqual({
    code: 1,
    out: '',
    err: expect.stringMatching(
      /^application\.yml:10: warning: .*'order'\?\nhystrix gateway: application\.yml:6: .*'Pa\\x07th'.*\napplication\.yml:9: .*'op'\.$/,
    ),
  });
});

it("checks the profile's port, unless --port replaces it", async () => {
  expect(await check(FILE, '--profile', 'broken')).toMatchObject({
    code: 1,
    err: expect.stringContaining("application-broken.yml:1: 'server.port' must be"),
  });
  expect((await check(FILE, '--profile', 'broken', '--port', '0')).code).toBe(0);
});

it.each([
  ['--port', '70000'],
  ['--management-port', 'x'],
  ['--redis', 'localhost'],
])('refuses %s %s as a wrong command line', async (option, value) => {
  expect(await check(FILE, option, value)).toMatchObject({
    code: 2,
    err: expect.stringContaining(`${option} must be`),
  });
});
