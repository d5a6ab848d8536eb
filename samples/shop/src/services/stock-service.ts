import { HystrixCommand } from 'hystrix-ts';
import { Service } from 'typedi';
import { BackendClient } from './backend-client.js';

@Service()
export class StockService {
  constructor(private readonly backend: BackendClient) {}

  @HystrixCommand({
    fallbackMethod: 'askInStore',
    commandProperties: {
      'circuitBreaker.requestVolumeThreshold': 5,
      'circuitBreaker.sleepWindowInMilliseconds': 1000,
    },
  })
  async availability(productId: number): Promise<string> {
    const { units } = await this.backend.get<{ units: number }>(`/stock/${productId}`);
    return `${units} in stock`;
  }

  private askInStore(): string {
    return 'Ask in store';
  }
}
