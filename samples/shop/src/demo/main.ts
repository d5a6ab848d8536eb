import { openShop } from '../shop.js';
import { cache } from './scenes/cache.js';
import { circuit } from './scenes/circuit.js';
import { timeout } from './scenes/timeout.js';
import { update } from './scenes/update.js';

const shop = await openShop();
console.log(`A tea shop: typedi services, guarded by hystrix-ts, call a backend at ${shop.url}`);

try {
  for (const scene of [cache, update, timeout, circuit]) await scene(shop);
} finally {
  await shop.backend.stop();
}

console.log(`\nDone in ${process.uptime().toFixed(1)} s. The decorators are in samples/shop/src/services.`);
