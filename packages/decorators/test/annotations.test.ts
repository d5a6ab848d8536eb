import { expect, test } from 'vitest';
import cacheKeys from './cases/cache-keys.js';
import cacheRemoval from './cases/cache-removal.js';
import cacheResults from './cases/cache-results.js';
import errors from './cases/errors.js';
import fallbacks from './cases/fallbacks.js';
import keys from './cases/keys.js';
import properties from './cases/properties.js';
import { RECORDED, replay } from './support/replay.js';

const scripts = {
  ...keys,
  ...fallbacks,
  ...errors,
  ...properties,
  ...cacheKeys,
  ...cacheResults,
  ...cacheRemoval,
};

test('every recorded case has a script, apart from those of collapsers and streams', () => {
  const names = RECORDED.map(({ name }) => name).filter((name) => !/^(collapser|observable)-/.test(name));
  expect(Object.keys(scripts).sort()).toEqual(names.sort());
});

for (const [name, script] of Object.entries(scripts)) test(name, () => replay(name, script));
