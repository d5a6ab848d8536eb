import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readProperties } from '@hystrix-ts/config';
import fc from 'fast-check';
import { HystrixConfigException, loadConfig, readConfig } from 'hystrix-ts/config';
import { describe, expect, it } from 'vitest';
import { failureOf, folderWith, read, TIMEOUT } from './scratch-folder.js';

const SIZE = 'hystrix.threadpool.default.coreSize';
const pairs = (ending, text) =>
  readProperties(folderWith({ [`application.${ending}`]: text }), { env: {} }).properties.map((p) => [
    p.key,
    p.value,
  ]);

describe('keys', () => {
  it.each([
    [
      'yml',
      'hystrix :\n  command.default:\n    execution.isolation:\n      thread.timeout-in-milliseconds: 1_500',
    ],
    ['yaml', `version: @project.version@\na: 1\na: \${NOT_SET}\n${TIMEOUT}: "1500"`],
    ['properties', `${TIMEOUT.toUpperCase().replace('DEFAULT', 'default')} : 15\\\n   00  `],
    ['json', '{"hystrix": {"command.default": {"timeout": 1500}}, "other": [null, {}]}'],
  ])('reads a .%s file', (ending, text) => {
    expect(read(ending, text)).toEqual({ settings: { [TIMEOUT]: 1500 }, warnings: [] });
  });

  it('keeps command keys, and reads anchors, merges, brackets and YAML 1.1 booleans', () => {
    const text = `base: &base { fallback.enabled: no, requestLog.enabled: on }
hystrix.command:
  user-service: { <<: *base, fallback.enabled: Yes }
  "[Client#list()]": { interruptOnCancel: true }
  [a.B]: { fallback.enabled: OFF }`;
    expect(read('yml', text).settings).toEqual({
      'hystrix.command.user-service.fallback.enabled': true,
      'hystrix.command.user-service.requestLog.enabled': true,
      'hystrix.command.Client#list().execution.isolation.thread.interruptOnFutureCancel': true,
      'hystrix.command.a.B.fallback.enabled': false,
    });
  });

  it.each([
    [TIMEOUT.slice(0, -1), TIMEOUT],
    ['hystrix.circuitBreaker.enabled', 'hystrix.command.default.circuitBreaker.enabled'],
    [TIMEOUT.replace('hystrix', 'hystirx'), TIMEOUT],
    [`feign.${TIMEOUT}`, TIMEOUT],
    [TIMEOUT.replace('hystrix.', ''), TIMEOUT],
    ['hystrix.command.a.execution.circuitBreaker.enabled', 'hystrix.command.a.circuitBreaker.enabled'],
    ['hystrix.command.a.execution.isolation.fallback.enabled', 'hystrix.command.a.fallback.enabled'],
    ['hystrix.command.threadpool.default.coreSize', SIZE],
    ['hystrix.command.default.threadpool.coreSize', SIZE],
  ])('warns of %s', (key, meant) => {
    const message = expect.stringContaining(`Did you mean '${meant}'`);
    const file = expect.stringMatching(/application\.yml$/);
    expect(read('yml', `# one\n${key}: 1`)).toEqual({
      settings: {},
      warnings: [{ key, file, line: 2, message }],
    });
  });

  it('names the key whose colon lacks its space', () => {
    expect(read('yml', 'hystrix.threadpool.default:\n  coreSize:5\n').warnings).toEqual([
      expect.objectContaining({ message: expect.stringContaining(`'${SIZE}'?`) }),
    ]);
  });

  it.each([
    ['a:\n  b: "one\ntwo"', [['a.b', 'one two']]],
    [
      "a:\n  - 'one\n  two'\n  - x",
      [
        ['a[0]', 'one two'],
        ['a[1]', 'x'],
      ],
    ],
    [
      'a:\n  b: [\n  "1",\n2\n]\n  c: 3',
      [
        ['a.b[0]', '1'],
        ['a.b[1]', '2'],
        ['a.c', '3'],
      ],
    ],
    [
      'a: {\nb: 1\n}\nc: x\n  y',
      [
        ['a.b', '1'],
        ['c', 'x y'],
      ],
    ],
    [
      'a: "x"#note\nb: [1]#note',
      [
        ['a', 'x'],
        ['b[0]', '1'],
      ],
    ],
  ])('reads %j, as Spring does', (text, expected) => {
    expect(pairs('yml', text)).toEqual(expected);
  });

  it.each([
    ['properties', 'hystrix.command.Api#find(String[],int[][]).timeout=1'],
    ['yml', 'hystrix.command:\n  "[Api#find(String[],int[][])]":\n    timeout: 1'],
  ])("keeps the brackets of a Feign method's arrays in .%s", (ending, text) => {
    expect(read(ending, text).settings).toEqual({
      [TIMEOUT.replace('default', 'Api#find(String[],int[][])')]: 1,
    });
  });

  it.each(['hystrix.command:\n  - default.timeout: 1', 'hystrix.command.default:\n  - timeout: 1'])(
    'warns of the stray dash in %j',
    (text) => {
      expect(read('yml', text)).toEqual({
        settings: {},
        warnings: [expect.objectContaining({ line: 2, message: expect.stringContaining(`'${TIMEOUT}'?`) })],
      });
    },
  );

  it.each([
    ...['defualt', 'defalt', 'defaullt', 'Default'].map((key) => [key, 1]),
    ...['deflate', 'delete', 'defaults', 'defaultUser'].map((key) => [key, 0]),
  ])('keeps the pool key %s, with %i warnings', (key, count) => {
    const written = SIZE.replace('default', key);
    expect(read('yml', `${written}: 1`)).toEqual({
      settings: { [written]: 1 },
      warnings: Array(count).fill(
        expect.objectContaining({ message: expect.stringContaining(`'${SIZE}'?`) }),
      ),
    });
  });

  it('refuses an option that it does not know', () => {
    expect(() => read('yml', '', { profile: 'a' })).toThrow(/Did you mean 'profiles'/);
    expect(() => loadConfig([], { watch: 'true' })).toThrow(/watch must be true or false/);
  });

  it('is silent on stream keys, empty sections and foreign keys', () => {
    const text =
      'feign.hystrix.enabled: true\ncommand.a.timeout: 1\nb: {{ c }}\nhystrix:\n  stream.bus.enabled: true\n  command:\n    default:\n';
    expect(read('yml', text)).toEqual({ settings: {}, warnings: [] });
  });

  it('lets no key touch a prototype', () => {
    const text = '{"__proto__": {"x": 1}, "hystrix": {"threadpool": {"__proto__": {"coreSize": 2}}}}';
    for (const ending of ['json', 'yml']) {
      expect(read(ending, text).settings).toEqual({ 'hystrix.threadpool.__proto__.coreSize': 2 });
    }
    expect([{}.x, {}.coreSize]).toEqual([undefined, undefined]);
  });

  it('flattens lists as Spring does', () => {
    expect(pairs('yml', 'a:\n  - b: [x]\n    c:\n  - y')).toEqual([
      ['a[0].b[0]', 'x'],
      ['a[0].c', ''],
      ['a[1]', 'y'],
    ]);
  });
});

describe.each(['yml', 'properties'])('a .%s file', (ending) => {
  const text = '# 超时\nhystrix.threadpool.é.coreSize: 3\n';
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  it.each([
    ['a byte-order mark', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16LE', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(`\uFEFF${text}`).swap16()],
    ['unmarked UTF-16', utf16(text)],
    ['a comment in Shift JIS', Buffer.concat([Buffer.from([0x23, 0x95, 0x5c, 0x0a]), Buffer.from(text)])],
  ])('reads the same with %s', (_, bytes) => {
    expect(read(ending, bytes).settings).toEqual({ 'hystrix.threadpool.é.coreSize': 3 });
  });
});

describe('faults', () => {
  const laughs = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  it.each([
    ['yml', `a: 1\n${SIZE}: many`, 2, /must be a whole number .* 'many'/],
    ['yml', `${SIZE}:`, 1, /must be a whole number/],
    ['yml', `${SIZE}: [1]`, 1, /is a list/],
    ['yml', 'hystrix:\n  a: 1\nhystrix:\n  b: 1', 3, /already on line 1/],
    ['yml', 'a: 1\nb: "hunter2', 2, /Invalid YAML/],
    ['yml', `a: "hunter2\n${SIZE}: 1\nb: "c"\n`, 1, /Missing closing/],
    ['yml', `a: [1,\n${SIZE}: 1\nb: 2\n`, 2, /end with a \]/],
    ['yml', 'a: [${b:1}]', 1, /Missing , or : between/],
    ['yml', `${SIZE}: {{ size }}`, 1, /a key must be text/],
    ['yml', `${SIZE}: redis://u:hunter2@host`, 1, /must be a whole number/],
    ['yml', 'a: 1\nb: |hunter2\n', 2, /Invalid YAML/],
    ['yml', 'a: 1\nb: *hunter2', 2, /no anchor/],
    ['yml', 'hystrix:\n\u00a0 threadpool.default.coreSize: 1', 2, /special space/],
    ['yml', 'hystrix.threadpool:\n  \u3000default.coreSize: 1', 2, /special space/],
    ['yml', 'a: 1\nb:2\nc: 3', 2, /plain space after the colon/],
    ['yml', `a: 1\n${']'.repeat(500_000)}`, 2, /Invalid YAML/],
    ['yml', `a: [${'1,'.repeat(100_000)}]`, 1, /200000 YAML tokens/],
    ['json', '{\n// a\n}', 2, /no comments/],
    ['yml', 'hystr', 1, /key: value/],
    ['yml', Buffer.from('hystrix.threadpool.é.coreSize: 1', 'latin1'), 1, /UTF-8/],
    ['yml', `a: ${'['.repeat(100_000)}`, 1, /64 levels/],
    ['yml', 'a: &a\n  b: *a', 2, /64 levels/],
    ['yml', 'a: &a\n  <<: *a', 2, /64 levels/],
    ['yml', `a0: &a0 x\n${laughs.join('\n')}`, expect.any(Number), /1000 aliases/],
    ['json', '{\n"a": hunter2\n}', 2, /expected a value/],
    ['json', '{\n"a": {\n', 3, /the file ends/],
    ['json', `{"a":${'['.repeat(100_000)}`, 1, /64 levels/],
    ['properties', 'a=1\nb=\\u12', 2, /four hexadecimal/],
    ['properties', 'a=1\n\0\0\0', 2, /half-written/],
    ['properties', 'a=1\n'.repeat(20_001), 20_001, /20000 keys/],
    ['properties', 'a'.repeat(1025), 1, /1024 characters/],
    ['properties', '#'.repeat(2 ** 20 + 1), undefined, /1048576 bytes/],
  ])('names file and line in case %#', (ending, text, line, message) => {
    const error = failureOf(ending, text);
    expect(error).toBeInstanceOf(HystrixConfigException);
    expect(error).toMatchObject({ file: expect.stringContaining(`application.${ending}`), line });
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('hunter2');
  });

  it.each(['http://u:hunter2@host', new URL('http://u:hunter2@host'), { url: 'http://u:hunter2@host' }])(
    'refuses %o for a path, and keeps its password',
    (path) => {
      expect(() => loadConfig(path)).toThrow(/^Expected the path of a file(?!.*hunter2)/);
    },
  );

  it('takes a file URL, as an object or as text', () => {
    const url = pathToFileURL(folderWith({ 'application.yml': `${SIZE}: 2` }));
    for (const path of [url, url.href]) expect(readConfig(path, { env: {} }).settings).toEqual({ [SIZE]: 2 });
  });

  it('refuses a missing file, an unknown ending and a folder with no configuration', () => {
    const folder = folderWith({ 'a.toml': '' });
    expect(() => readConfig(join(folder, 'a.yml'))).toThrow(/no such file/);
    expect(() => readConfig(join(folder, 'a.toml'))).toThrow(/must end in/);
    expect(() => readConfig(folder)).toThrow(/no application\.yml/);
  });
});

describe('the JSON reader', () => {
  const key = fc.string({ unit: fc.constantFrom(...'ab"\\/\n é超😀'), minLength: 1 });
  const { map } = fc.letrec((tie) => ({
    map: fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(key, fc.boolean(), fc.constant(null), fc.double({ noNaN: true, noDefaultInfinity: true })),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('map'),
    ),
  }));
  const texts = fc
    .tuple(map, fc.constantFrom('', '\t', '\r\n '))
    .map(([a, gap]) => JSON.stringify(a, null, gap));

  function flat(value, path) {
    if (typeof value !== 'object' || value === null) return [[path, String(value ?? '')]];
    const pathTo = (name) => (Array.isArray(value) ? `${path}[${name}]` : path ? `${path}.${name}` : name);
    const below = Object.entries(value).flatMap(([name, item]) => flat(item, pathTo(name)));
    return below.length > 0 || path === '' ? below : [[path, '']];
  }

  it('reads what JSON.parse reads', () => {
    const property = fc.property(texts, (text) => {
      expect(pairs('json', text)).toEqual(flat(JSON.parse(text), ''));
    });
    fc.assert(property, { seed: 5 });
  });

  it('refuses, with a line, just what JSON.parse refuses', () => {
    const damage = fc.tuple(
      fc.nat(),
      fc.constantFrom(0, 1, Infinity),
      fc.constantFrom('', ...'{}[]",:\\0.-\t'),
    );
    const property = fc.property(texts, damage, (whole, [place, lost, added]) => {
      const at = place % whole.length;
      const text = whole.slice(0, at) + added + whole.slice(at + lost);
      try {
        JSON.parse(text);
      } catch {
        return Number.isInteger(failureOf('json', text).line);
      }
      expect(read('json', text)).toEqual({ settings: {}, warnings: [] });
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

describe('the .properties grammar', () => {
  it('has comments, three separators, escapes and continued lines', () => {
    const text = '! no\\\na b\nc\\ d\\:=\\u0041\\t\\q\ne = = f\\\\\ng\nh=1\\\n  #2\\';
    expect(pairs('properties', text)).toEqual([
      ['a', 'b'],
      ['c d:', 'A\tq'],
      ['e', '= f\\'],
      ['g', ''],
      ['h', '1#2'],
    ]);
  });

  it('reads back whatever is escaped, however the lines are broken', () => {
    const unit = fc.constantFrom(...'au=: #!\\\n\r\t\fé超');
    const escape = (letter) =>
      ({ '\n': '\\n', '\r': '\\u000d' })[letter] ?? letter.replace(/[=: #!\\\t\f]/, '\\$&');
    const entries = fc.array(fc.tuple(fc.string({ unit, minLength: 1 }), fc.string({ unit })));
    const separator = fc.constantFrom('=', ':', ' ', '\t= ');
    const property = fc.property(
      entries,
      separator,
      fc.constantFrom('', '\\\n  ', '\\\r\n'),
      (all, between, gap) => {
        const lines = all.map((entry) => entry.map((part) => [...part].map(escape).join(gap)).join(between));
        expect(pairs('properties', lines.join('\n'))).toEqual(all);
      },
    );
    fc.assert(property, { seed: 5 });
  });
});
