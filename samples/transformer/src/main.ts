import { Hystrix } from 'hystrix-ts';
import { PriceService } from './price-service.js';

const service = new PriceService({ lookUp: async (product, currency) => `${product} costs 4 ${currency}` });

async function ask(circuit: string): Promise<void> {
  const answer = service.getPrice('tea');
  console.log(
    `Circuit ${circuit}: ${await answer} (${answer instanceof Promise ? 'a promise' : 'no promise'})`,
  );
}

Hystrix.configure({ 'hystrix.command.PriceService.getPrice.circuitBreaker.forceOpen': true });
await ask('open');
Hystrix.configure({ 'hystrix.command.PriceService.getPrice.circuitBreaker.forceOpen': null });
await ask('closed');
