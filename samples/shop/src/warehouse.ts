import type { Product } from './product.js';

const PRODUCTS: readonly Product[] = [
  { id: 1, name: 'Kettle', price: 39 },
  { id: 2, name: 'Teapot', price: 24 },
  { id: 3, name: 'Strainer', price: 6 },
  { id: 4, name: 'Tea cosy', price: 12 },
  { id: 5, name: 'Mug', price: 9 },
];

/** The backend's data and routes, apart from HTTP. */
export class Warehouse {
  private readonly products = new Map(PRODUCTS.map((product) => [product.id, product]));

  /** The answer to a request, or `undefined` if there is no such thing. */
  answer(method: string, path: string, body: string): unknown {
    const [, resource, id] = path.split('/');
    const product = this.products.get(Number(id));
    if (product === undefined) return undefined;
    switch (`${method} ${resource}`) {
      case 'GET products':
        return product;
      case 'PUT products':
        return this.update(product, JSON.parse(body) as Product);
      case 'GET stock':
        return { units: product.id * 7 };
      case 'GET recommendations':
        return [...this.products.values()].filter((other) => other !== product).slice(0, 2);
      default:
        return undefined;
    }
  }

  private update({ id }: Product, { name, price }: Product): Product {
    const product = { id, name, price };
    this.products.set(id, product);
    return product;
  }
}
