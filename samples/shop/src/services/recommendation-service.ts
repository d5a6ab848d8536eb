import { HystrixCommand } from 'hystrix-ts';
import { Service } from 'typedi';
import type { Product } from '../product.js';
import { BackendClient } from './backend-client.js';

@Service()
export class RecommendationService {
  constructor(private readonly backend: BackendClient) {}

  @HystrixCommand({ timeout: 400, fallbackMethod: 'bestsellers' })
  async recommend(productId: number): Promise<string[]> {
    const products = await this.backend.get<Product[]>(`/recommendations/${productId}`);
    return products.map((product) => product.name);
  }

  private bestsellers(): string[] {
    return ['Gift card'];
  }
}
