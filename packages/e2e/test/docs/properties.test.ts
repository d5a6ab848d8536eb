import { describe, expect, it } from 'vitest';
import { ALIASES, PROPERTIES } from '@hystrix-ts/core';
import { proseOf } from './pages.js';

const page = proseOf('docs/properties.md');
const LARGEST = 2 ** 31 - 1;

function rowsUnder(heading: string) {
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`)) ?? '';
  return section
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) => {
      const [, name, initial, range, meaning] = line
        .split('|')
        .map((cell) => cell.replaceAll('`', '').trim());
      return { name, initial, range, hasNoEffect: meaning.startsWith('No effect') };
    });
}

function rangeOf(spec: (typeof PROPERTIES)['command'][string]) {
  switch (spec.type) {
    case 'integer':
      return spec.max === LARGEST ? `${spec.min} or more` : `${spec.min} to ${spec.max}`;
    case 'boolean':
      return 'true, false';
    case 'enum':
      return spec.values.join(', ');
    case 'string':
      return 'A name';
  }
}

describe('the page of properties', () => {
  it.each([
    ['command', 'Command properties'],
    ['threadpool', 'Pool properties'],
    ['collapser', 'Collapser properties'],
  ] as const)("lists each %s property with the engine's default and range", (kind, heading) => {
    const expected = Object.entries(PROPERTIES[kind]).map(([name, spec]) => ({
      name,
      initial: String(spec.default ?? 'None'),
      range: rangeOf(spec),
      hasNoEffect: spec.about.startsWith('No effect'),
    }));
    expect(rowsUnder(heading)).toEqual(expected);
  });

  it('names every alias, and the largest number', () => {
    for (const alias of Object.values(ALIASES).flatMap(Object.keys)) expect(page).toContain(`\`${alias}\``);
    expect(page).toContain(`at most ${LARGEST}`);
  });
});
