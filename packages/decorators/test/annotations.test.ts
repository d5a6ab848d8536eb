import { expect, test } from 'vitest';
import cacheKeys from './cases/cache-keys.js';
import cacheRemoval from './cases/cache-removal.js';
import cacheResults from './cases/cache-results.js';
import collapsers from './cases/collapsers.js';
import errors from './cases/errors.js';
import fallbacks from './cases/fallbacks.js';
import keys from './cases/keys.js';
import observables from './cases/observables.js';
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
  ...collapsers,
  ...observables,
};

test('every recorded case has a script', () => {
  const names = RECORDED.map(({ name }) => name);
  expect(Object.keys(scripts).sort()).toEqual(names.sort());
});

for (const [name, script] of Object.entries(scripts)) test(name, () => replay(name, script));
