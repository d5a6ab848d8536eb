import { Injectable } from '@nestjs/common';
import { Snapshot } from './snapshot.js';
import type { Stock } from './stock.js';

@Injectable()
export class StockFallback {
  constructor(private readonly snapshot: Snapshot) {}

  stockOf(productId: number): Stock {
    return { productId, units: this.snapshot.unitsOf(productId), source: 'snapshot' };
  }
}
