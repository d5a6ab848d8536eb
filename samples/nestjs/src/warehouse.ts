import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';

/** Stands for a remote system. Product 2 hangs, and product 3 fails. */
@Injectable()
export class Warehouse {
  async count(productId: number, signal: AbortSignal): Promise<number> {
    await setTimeout(productId === 2 ? 60_000 : 5, undefined, { signal });
    if (productId === 3) throw new Error('The warehouse answered 503.');
    return 7;
  }
}
