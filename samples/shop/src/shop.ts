import 'reflect-metadata';
import { verifyCommands } from 'hystrix-ts';
import { Container } from 'typedi';
import { Backend } from './backend.js';
import { BACKEND_URL } from './services/backend-client.js';
import { ProductService } from './services/product-service.js';
import { RecommendationService } from './services/recommendation-service.js';
import { StockService } from './services/stock-service.js';

export interface Shop {
  backend: Backend;
  url: string;
  products: ProductService;
  recommendations: RecommendationService;
  stock: StockService;
}

/** Starts the backend and wires the services to it, once in a process. `backend.stop()` closes the shop. */
export async function openShop(): Promise<Shop> {
  const backend = new Backend();
  const url = await backend.start();
  Container.set(BACKEND_URL, url);

  const services = {
    products: Container.get(ProductService),
    recommendations: Container.get(RecommendationService),
    stock: Container.get(StockService),
  };
  for (const service of Object.values(services)) verifyCommands(service);
  return { backend, url, ...services };
}
