import { Injectable } from '@nestjs/common';

/** Last night's stock levels, held in memory. */
@Injectable()
export class Snapshot {
  private readonly units = new Map([
    [1, 9],
    [2, 4],
    [3, 12],
  ]);

  unitsOf(productId: number): number {
    return this.units.get(productId) ?? 0;
  }
}
