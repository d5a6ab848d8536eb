import { Hystrix, HystrixCommand, HystrixDefinitionException, HystrixService } from 'hystrix-ts';
import { verifyContainer } from 'hystrix-ts/typedi';
import { Container, Service, Token } from 'typedi';
import { beforeEach, expect, it } from 'vitest';

beforeEach(() => {
  Hystrix.reset();
  Container.of().remove((Container.of() as any).services.map(({ id }) => id));
});

function defineServices(options = {}) {
  @Service()
  class Snapshot {
    price = 7;
  }
  @Service()
  class StalePrices {
    constructor(readonly snapshot: Snapshot) {}
    price() {
      return this.snapshot.price;
    }
  }
  @Service(options)
  @HystrixService({ fallback: StalePrices })
  class Prices {
    price(): number {
      throw new Error('down');
    }
  }
  return { Snapshot, StalePrices, Prices };
}

function defineFaulty(fallbackMethod: string) {
  class Faulty {
    @HystrixCommand({ fallbackMethod })
    load() {}
  }
  return Faulty;
}

it.each([{}, { transient: true }])('resolves the fallback class of a service with %o', (options) => {
  const { Prices } = defineServices(options);
  verifyContainer();
  expect(Hystrix.commands().map(({ commandKey }) => commandKey)).toEqual(['price']);
  expect(Container.get(Prices).price()).toBe(7);
});

it("gives a scoped container's service that container's fallback", () => {
  const { Prices, Snapshot } = defineServices();
  const tenant = Container.of('tenant').set(Snapshot, { price: 9 });
  verifyContainer(Container);
  verifyContainer(tenant);
  expect([Container.get(Prices).price(), tenant.get(Prices).price()]).toEqual([7, 9]);
  expect(Container.of('unchecked').get(Prices).price()).toBe(7);
});

it('reports every definition error at once, however the service is registered', () => {
  Service()(defineFaulty('ofClass'));
  Container.set('value', new (defineFaulty('ofValue'))());
  const Made = defineFaulty('ofFactory');
  Container.set({ id: Made, factory: () => new Made() });
  const id = new Token('plugins');
  for (const name of ['ofFirst', 'ofSecond']) Service({ id, multiple: true })(defineFaulty(name));
  expect(() => verifyContainer()).toThrow(HystrixDefinitionException);
  expect(() => verifyContainer()).toThrow(
    /5 definition errors[^]*ofClass[^]*ofValue[^]*ofFactory[^]*ofFirst[^]*ofSecond/,
  );
});

it('names a fallback class that has dependencies but is no service', () => {
  const { StalePrices } = defineServices();
  Container.remove(StalePrices);
  expect(() => verifyContainer()).toThrow(/Prices: its fallback StalePrices cannot be made.*@Service\(\)/);
});

it('makes a fallback class without dependencies itself, and makes no service that has no commands', () => {
  let isMade = false;
  @Service()
  class _Database {
    constructor() {
      isMade = true;
    }
  }
  class NoNews {
    latest = () => 'none';
  }
  @Service()
  @HystrixService({ fallback: NoNews })
  class News {
    latest(): string {
      throw new Error('down');
    }
  }
  verifyContainer();
  expect([Container.get(News).latest(), isMade]).toEqual(['none', false]);
});

it('refuses what is no container', () => {
  expect(() => verifyContainer(new Map())).toThrow("must be typedi 0.10's Container or Container.of(id)");
});
