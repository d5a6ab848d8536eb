import { CacheKey, CacheRemove, CacheResult, DefaultProperties, HystrixCommand } from 'hystrix-ts';
import { Service } from 'typedi';
import type { Product } from '../product.js';
import { BackendClient, NotFoundError } from './backend-client.js';

@Service()
@DefaultProperties({ timeout: 3000, ignoreExceptions: [NotFoundError] })
export class ProductService {
  constructor(private readonly backend: BackendClient) {}

  @CacheResult
  @HystrixCommand
  async getProduct(@CacheKey id: number): Promise<Product> {
    return this.backend.get(`/products/${id}`);
  }

  @CacheRemove({ commandKey: 'getProduct' })
  @HystrixCommand
  async updateProduct(@CacheKey('id') product: Product): Promise<void> {
    await this.backend.put(`/products/${product.id}`, product);
  }
}
