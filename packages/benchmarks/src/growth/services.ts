import { HystrixCommand } from 'hystrix-ts';

export interface Service {
  get(id: number): Promise<number>;
  getBare(id: number): Promise<number>;
}

/** Each has a class, a command and a pool of its own. */
export function defineServices(count: number): Service[] {
  return Array.from({ length: count }, (_, index) => {
    class Numbered {
      @HystrixCommand({ commandKey: `get${index}`, groupKey: `group${index}` })
      async get(id: number): Promise<number> {
        return id * 2;
      }

      async getBare(id: number): Promise<number> {
        return id * 2;
      }
    }
    return new Numbered();
  });
}
