import { defineCollapser, defineCommand, HystrixRequestContext } from 'hystrix-ts';
import type { Shop } from '../shop.js';

/** Needs no backend, so it stays healthy whatever happens there. */
const getRatings = defineCommand(async (ids: number[]) => ids.map((id) => 3 + (id % 3)), {
  commandKey: 'getRatings',
  groupKey: 'RatingService',
});

const getRating = defineCollapser(getRatings, {
  collapserKey: 'getRating',
  scope: 'GLOBAL',
  collapserProperties: { timerDelayInMilliseconds: 100 },
});

const sometimes = (share: number): boolean => Math.random() < share;

/** Gives the function that plays one customer's request. Now and then it asks for a product that does not exist. */
export function visitsTo({ products, recommendations, stock }: Shop): () => Promise<unknown> {
  const reprice = async (id: number): Promise<void> => products.updateProduct(await products.getProduct(id));
  return () =>
    HystrixRequestContext.run(() => {
      const id = 1 + Math.floor(Math.random() * 5);
      return Promise.allSettled([
        products.getProduct(id),
        sometimes(0.4) && products.getProduct(id),
        sometimes(0.03) && products.getProduct(404),
        sometimes(0.8) && stock.availability(id),
        sometimes(0.5) && recommendations.recommend(id),
        sometimes(0.08) && reprice(id),
        getRating(id),
      ]);
    });
}
