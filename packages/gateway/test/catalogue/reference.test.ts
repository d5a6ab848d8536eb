import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LACKING_FILTERS, LACKING_PREDICATES } from '../../src/catalogue/lacking.js';
import { FILTERS, PREDICATES } from '../../src/catalogue/tables.js';

const page = readFileSync(new URL('../../../../docs/gateway-reference.md', import.meta.url), 'utf8');
const rowOf = (name: string) =>
  page.split('\n').find((line) => new RegExp(`^\\| \\[?\`${name}\``).test(line));

test.for(Object.entries({ ...PREDICATES, ...FILTERS }))(
  'the reference has %s and its arguments',
  ([name, factory]) => {
    const row = rowOf(name);
    expect(row).toBeDefined();
    // A row that links to more may leave its arguments to that place.
    const text = row!.includes('](#') ? page : row!;
    const named = row!.includes('](gateway-resilience.md') ? [] : Object.keys(factory.parameters);
    expect(named.filter((parameter) => !text.includes(`\`${parameter}\``))).toEqual([]);
  },
);

test('the reference names all that is lacking', () => {
  const section = page.split('## What Spring has and this gateway lacks')[1];
  expect(
    [...LACKING_PREDICATES, ...LACKING_FILTERS].filter((name) => !section.includes(`\`${name}\``)),
  ).toEqual([]);
});
