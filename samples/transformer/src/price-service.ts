import { HystrixCommand } from 'hystrix-ts';

export interface PriceList {
  lookUp(product: string, currency: string): Promise<string>;
}

export class PriceService {
  constructor(private readonly prices: PriceList) {}

  // It is not `async`, so until it has run only the compiler knows that it gives a promise.
  @HystrixCommand({ fallbackMethod: 'onRequest', timeout: 300 })
  getPrice(product: string, currency = 'EUR'): Promise<string> {
    return this.prices.lookUp(product, currency);
  }

  private onRequest(product: string): string {
    return `Ask us for the price of ${product}`;
  }
}
