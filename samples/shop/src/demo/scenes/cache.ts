import { HystrixRequestContext } from 'hystrix-ts';
import type { Shop } from '../../shop.js';
import { observe } from '../observer.js';
import { conclusion, heading, priceTag, row } from '../print.js';

const BASKET = [1, 1, 1, 2, 2, 5];

export async function cache({ backend, products }: Shop): Promise<void> {
  heading('1. The request cache', 'Within one request, @CacheResult fetches each product once.');

  let backendCalls = 0;
  await HystrixRequestContext.run(async () => {
    for (const id of BASKET) {
      const seen = await observe(backend, () => products.getProduct(id));
      row(`getProduct(${id})`, priceTag(seen.answer), seen);
      backendCalls += seen.exchanges.length;
    }
  });

  conclusion(`Product ids ${BASKET.join(',')} cost ${backendCalls} backend calls.`);
}
