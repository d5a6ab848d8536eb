import { readFileSync } from 'node:fs';
import { CODES } from '@hystrix-ts/transformer';
import { beforeAll, describe, expect, it } from 'vitest';
import { CACHE_CASES } from './cases/cache.js';
import type { Case } from './cases/case.js';
import { METHOD_CASES } from './cases/methods.js';
import { OPTION_CASES } from './cases/options.js';
import { VALID, VALID_LEGACY } from './cases/valid.js';
import { compile, IMPORTS, ROOT, typescript5 } from './support/program.js';

const CASES = [...METHOD_CASES, ...CACHE_CASES, ...OPTION_CASES];

const choose = (text: string, side: string) => text.replace(/«([^|]*)\|([^»]*)»/g, side);

function projectOf({ code, others }: Case, side: '$1' | '$2') {
  const files = Object.entries({ 'main.ts': IMPORTS + code, ...others });
  return Object.fromEntries(files.map(([name, text]) => [name, choose(text, side).replace('⌖', '')]));
}

function placeOf({ code }: Case) {
  const marked = choose(IMPORTS + (code.includes('⌖') ? code : code.replace('«', '⌖«')), '$1');
  const start = marked.indexOf('⌖');
  const lines = marked.slice(0, start).split('\n');
  return {
    file: expect.stringMatching(/\/main\.ts$/),
    start,
    line: lines.length,
    column: lines.at(-1)!.length + 1,
  };
}

describe.each([
  { mode: 'legacy decorators', isLegacy: true },
  { mode: 'standard decorators', isLegacy: false },
  { mode: 'TypeScript 5', isLegacy: true, ts: typescript5 },
])('with $mode', (settings) => {
  const cases = CASES.filter(({ isLegacyOnly }) => settings.isLegacy || !isLegacyOnly);
  const valid = { ...VALID, ...(settings.isLegacy && VALID_LEGACY) };
  let compiled: ReturnType<typeof compile>;

  beforeAll(() => {
    const projects = cases.flatMap((each) => [
      [`wrong ${each.title}`, projectOf(each, '$1')],
      [`right ${each.title}`, projectOf(each, '$2')],
    ]);
    compiled = compile({ ...Object.fromEntries(projects), ...valid }, settings);
  }, 60_000);

  it.each(cases)('$fault: $title', (each) => {
    const { findings } = compiled.analyse(`wrong ${each.title}`);

    const severity = each.isWarning ? 'warning' : 'error';
    expect(findings).toMatchObject([
      { code: CODES[each.fault], severity, ...placeOf(each), cure: expect.stringMatching(/\w/) },
    ]);
    expect(`${findings[0].message} ${findings[0].cure}`).toContain(each.says);
    expect(compiled.analyse(`right ${each.title}`).findings).toEqual([]);
    expect(compiled.typeErrors(`right ${each.title}`)).toEqual([]);
  });

  it.each(Object.keys(valid))('accepts %s', (name) => {
    expect(compiled.analyse(name).findings).toEqual([]);
    expect(compiled.typeErrors(name)).toEqual([]);
  });
});

it('has a case for every code', () => {
  expect(new Set(CASES.map(({ fault }) => fault))).toEqual(new Set(Object.keys(CODES)));
});

it('documents every code with its severities, cause and cure', () => {
  const page = readFileSync(`${ROOT}/docs/findings.md`, 'utf8');
  const rows = [...page.matchAll(/^\| `(HX\d+)` +\|(.+)\|.*\w.*\|.*\w.*\|$/gm)];

  expect(rows.map(([, code]) => code)).toEqual(Object.values(CODES));
  for (const { fault, isWarning } of CASES)
    expect(rows.find(([, code]) => code === CODES[fault])![2].toLowerCase()).toContain(
      isWarning ? 'warning' : 'error',
    );
});
