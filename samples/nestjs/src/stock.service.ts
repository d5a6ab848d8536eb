import { Injectable } from '@nestjs/common';
import { CacheResult, HystrixService } from 'hystrix-ts';
import { currentCommand } from 'hystrix-ts/ambient';
import { StockFallback } from './stock.fallback.js';
import type { Stock } from './stock.js';
import { Warehouse } from './warehouse.js';

@Injectable()
@HystrixService({ fallback: StockFallback })
export class StockService {
  constructor(private readonly warehouse: Warehouse) {}

  @CacheResult
  async stockOf(productId: number): Promise<Stock> {
    const units = await this.warehouse.count(productId, currentCommand().signal);
    return { productId, units, source: 'warehouse' };
  }
}
