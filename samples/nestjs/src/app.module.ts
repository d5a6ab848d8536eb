import { Module } from '@nestjs/common';
import { HystrixModule } from 'hystrix-ts/nestjs';
import { Snapshot } from './snapshot.js';
import { StockController } from './stock.controller.js';
import { StockFallback } from './stock.fallback.js';
import { StockService } from './stock.service.js';
import { Warehouse } from './warehouse.js';

@Module({
  imports: [
    HystrixModule.forRoot({
      properties: { 'hystrix.command.stockOf.execution.isolation.thread.timeoutInMilliseconds': 500 },
    }),
  ],
  controllers: [StockController],
  providers: [Snapshot, StockFallback, StockService, Warehouse],
})
export class AppModule {}
