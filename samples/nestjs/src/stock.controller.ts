import { BadRequestException, Controller, Get, Query } from '@nestjs/common';
import { HystrixRequestContext } from 'hystrix-ts';
import type { Stock } from './stock.js';
import { StockService } from './stock.service.js';

@Controller('stock')
export class StockController {
  constructor(private readonly service: StockService) {}

  /** Answers with the stock levels, and with what each command of this request did. */
  @Get()
  async list(@Query('ids') ids: unknown): Promise<{ stock: Stock[]; calls: string[] }> {
    if (typeof ids !== 'string' || !/^\d{1,9}(,\d{1,9}){0,49}$/.test(ids))
      throw new BadRequestException('ids must be 1 to 50 numbers, as in ?ids=1,2,3');
    const stock = await Promise.all(ids.split(',').map((id) => this.service.stockOf(Number(id))));
    const log = HystrixRequestContext.current()?.log ?? [];
    return { stock, calls: log.map(({ events }) => events.join(', ')) };
  }
}
