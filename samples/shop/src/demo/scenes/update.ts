import { HystrixRequestContext } from 'hystrix-ts';
import type { Product } from '../../product.js';
import type { Shop } from '../../shop.js';
import { observe } from '../observer.js';
import { conclusion, heading, priceTag, row } from '../print.js';

export async function update({ backend, products }: Shop): Promise<void> {
  heading(
    '2. Get, update, get',
    '@CacheRemove drops the cached product, so the request sees its own change.',
  );

  async function getKettle(): Promise<Product> {
    const seen = await observe(backend, () => products.getProduct(1));
    row('getProduct(1)', priceTag(seen.answer), seen);
    return seen.answer;
  }

  await HystrixRequestContext.run(async () => {
    const before = await getKettle();
    await getKettle();
    const onSale = { ...before, price: before.price - 10 };
    row('updateProduct(1)', '-', await observe(backend, () => products.updateProduct(onSale)));
    const after = await getKettle();

    conclusion(`The price read €${before.price} before the update and €${after.price} after it.`);
  });
}
