import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

const MAIN = `
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { loadConfig, loadConfigServer } from 'hystrix-ts/config';

const { defineCommand, Hystrix } = createRequire(import.meta.url)('hystrix-ts');
const source = { 'hystrix.command.getUser.circuit-breaker.force-open': true };
const server = createServer((_, response) =>
  response.end(JSON.stringify({ propertySources: [{ name: 'orders.yml', source }] })),
).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = 'http://127.0.0.1:' + server.address().port;

loadConfig('config', { watch: true });
await loadConfigServer(url, { name: 'orders', pollInterval: 600_000 });
server.close().closeAllConnections();
await loadConfigServer(url, { name: 'retried', onError: () => console.log('down') });

console.log(await defineCommand(async () => 'body', { commandKey: 'getUser', fallback: () => 'fallback' })());
console.log(Hystrix.commands()[0].properties['execution.isolation.thread.timeoutInMilliseconds']);
`;

test('a script that watches files, polls one server and retries another gets its settings and exits', async () => {
  const project = createProject({
    'config/application.yml': 'hystrix.command.default.timeout: 60000\n',
    'main.mjs': MAIN,
  });
  const { stdout } = await project.node(['main.mjs']);
  expect(stdout.trim().split('\n')).toEqual(['down', 'fallback', '60000']);
});
