import { createResolver } from '@hystrix-ts/config';
import fc from 'fast-check';
import { defineCommand, Hystrix } from 'hystrix-ts/core';
import { HystrixConfigException, loadConfig, readConfig } from 'hystrix-ts/config';
import { afterEach, describe, expect, it } from 'vitest';
import { failureOf, folderWith, read, TIMEOUT } from './scratch-folder.js';

afterEach(() => Hystrix.reset());

describe('placeholders', () => {
  it.each([
    ['${app.slowCall}', {}, 7],
    ['${app.slow-call}', { APP_SLOWCALL: '8' }, 8],
    ['${A:${B:${app.slow-call}}}0', {}, 70],
    ['${app.${WHICH}}', { WHICH: 'slow-call' }, 7],
    ['${constructor:9}', {}, 9],
  ])('fills in %s', (value, env, timeout) => {
    expect(read('properties', `app.slow-call=7\n${TIMEOUT}=${value}`, { env }).settings).toEqual({
      [TIMEOUT]: timeout,
    });
  });

  it('takes a name in capitals for a variable, and not for a key that looks like it', () => {
    const text = `slow=\${SLOW:\${FAST}}\nFAST=3\nfast=4\n${TIMEOUT}=\${slow}`;
    expect(read('properties', text).settings).toEqual({ [TIMEOUT]: 3 });
  });

  it.each([
    ['${k1:}'.repeat(900), /past 100000\./],
    [`\${k1:${'x'.repeat(500_000)}}\nk1=`, /past 16777216 characters/],
  ])('refuses values that are too much work together, in case %#', (value, message) => {
    const uses = Array.from({ length: 200 }, (_, n) => `hystrix.command.c${n}.timeout=1\${k0}`);
    expect(failureOf('properties', `k0=${value}\n${uses.join('\n')}`).message).toMatch(message);
  });

  const chain = (length, uses) =>
    Array.from({ length }, (_, n) => `k${n}=${`\${k${n + 1}:}`.repeat(uses)}`).join('\n');
  it.each([
    ['', /'k0', which is not set/],
    ['k0=${k1}\nk1=${k0}', /refers to itself/],
    ['k0=hunter2', /whole number .* placeholder gives something else/],
    ['k0=${${secret}}\nsecret=hunter2', /not set/],
    [chain(40, 1), /32 deep/],
    [chain(20, 9), /1000 placeholders/],
    [`k0=\${k1}\${k1}\nk1=${'1'.repeat(40_000)}`, /65536 characters/],
  ])('refuses case %# and shows no value', (others, message) => {
    const error = failureOf('properties', `${TIMEOUT}=\${k0}\n${others}`);
    expect(error).toMatchObject({ line: 1, message: expect.stringMatching(message) });
    expect(error.message).not.toContain('hunter2');
  });

  const resolve = (value) => createResolver([], { SET: 'v' })({ key: 'k', value, file: 'f' });

  it('gives the value if there is one, and else the default, at any nesting', () => {
    const { text } = fc.letrec((tie) => ({
      text: fc
        .array(tie('part'), { maxLength: 3 })
        .map((parts) => [0, 1].map((n) => parts.map((p) => p[n]).join(''))),
      part: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('a', ':', ' ', '{b}').map((plain) => [plain, plain]),
        tie('text').map(([written]) => [`\${SET:${written}}`, 'v']),
        tie('text').map(([written, meant]) => [`\${UNSET:${written}}`, meant]),
      ),
    }));
    fc.assert(
      fc.property(text, ([written, meant]) => resolve(written) === meant),
      { seed: 5 },
    );
  });

  it('fails on any text only with its own error', () => {
    const property = fc.property(
      fc.string({ unit: fc.constantFrom('${', '}', '{', ':', '\\', 'SET') }),
      (text) => {
        try {
          return typeof resolve(text) === 'string';
        } catch (error) {
          return error instanceof HystrixConfigException;
        }
      },
    );
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

describe('variables', () => {
  it.each([
    'HYSTRIX_COMMAND_DEFAULT_EXECUTION_ISOLATION_THREAD_TIMEOUTINMILLISECONDS',
    'HYSTRIX_COMMAND_DEFAULT_EXECUTION_ISOLATION_THREAD_TIMEOUT_IN_MILLISECONDS',
    'hystrix_command_default_timeout',
    TIMEOUT,
  ])('%s wins over the file', (name) => {
    expect(read('yml', `${TIMEOUT}: 1`, { env: { [name]: '2' } })).toEqual({
      settings: { [TIMEOUT]: 2 },
      warnings: [],
    });
  });

  it("ignores Kubernetes' variables and those of placeholders, and warns of a misspelling", () => {
    const quiet = ['SERVICE_HOST', 'PORT', 'COMMAND_API_PORT_80_TCP_ADDR', 'STREAM_ENABLED', 'COMMAND_WAIT'];
    const env = Object.fromEntries(
      [...quiet, 'THREADPOOL_DEFAULT_CORSIZE'].map((name) => [`HYSTRIX_${name}`, '1']),
    );
    expect(read('yml', 'a: ${HYSTRIX_COMMAND_WAIT:5}', { env }).warnings).toMatchObject([
      { key: 'HYSTRIX_THREADPOOL_DEFAULT_CORSIZE', message: expect.stringContaining('DEFAULT_CORESIZE') },
    ]);
  });

  it('names the variable that has a bad value', () => {
    const env = { HYSTRIX_THREADPOOL_DEFAULT_CORESIZE: 'x' };
    expect(() => readConfig([], { env })).toThrow(
      /variable HYSTRIX_THREADPOOL_DEFAULT_CORESIZE: .* whole number/,
    );
  });

  it('reaches named commands, defined at any time, above files and below code', async () => {
    const folder = folderWith({ 'application.yml': 'hystrix.command.getUser.timeout: 1' });
    const env = { HYSTRIX_COMMAND_GETUSER_TIMEOUT: '20000', HYSTRIX_COMMAND_USER_SERVICE_TIMEOUT: '30000' };
    const source = loadConfig(folder, { env });
    expect(source.settings[TIMEOUT.replace('default', 'getUser')]).toBe(20_000);
    for (const commandKey of ['getUser', 'user-service', 'other']) defineCommand(() => 0, { commandKey })();
    const timeouts = () =>
      Hystrix.commands().map((c) => c.properties['execution.isolation.thread.timeoutInMilliseconds']);
    expect(timeouts()).toEqual([20_000, 30_000, 1000]);
    Hystrix.configure({ 'hystrix.command.getUser.timeout': 4, 'hystrix.command.OTHER.timeout': 5 });
    expect(timeouts()).toEqual([4, 30_000, 1000]);
    await source.close();
  });
});
