import { createGateway } from 'hystrix-ts/gateway';
import extensions from './extensions.js';
import { startProducts, startReviews } from './services.js';

const [a, b, reviews] = await Promise.all([startProducts('a'), startProducts('b'), startReviews()]);
const gateway = createGateway({
  file: new URL('../application.yml', import.meta.url),
  env: { PRODUCTS_A_URL: a.url, PRODUCTS_B_URL: b.url, REVIEWS_URL: reviews.url },
  extensions,
  management: { port: 0 },
});
const url = await gateway.listen(0);

async function get(times: number, path: string, headers: Record<string, string> = {}): Promise<void> {
  for (let count = 0; count < times; count++) {
    const response = await fetch(url + path, { headers });
    const body = await response.text();
    console.log(`  GET ${path} -> ${response.status} ${response.ok ? body : response.statusText}`);
  }
}

console.log('Two instances take turns:');
await get(2, '/api/products/7');

console.log('\nOne goes down, and its requests are sent again to the other:');
a.stop();
await get(2, '/api/products/7');

console.log('\nThe reviews hang. After three timeouts the circuit opens, and the fallback answers at once:');
await get(4, '/api/reviews/7');

console.log('\nA search needs a key, and each key has an allowance:');
await get(1, '/api/search');
await get(3, '/api/search', { 'X-Api-Key': 'demo' });

await gateway.close();
b.stop();
reviews.stop();
