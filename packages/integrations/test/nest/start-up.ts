import { Hystrix, HystrixCommand, HystrixDefinitionException, HystrixService } from 'hystrix-ts';
import { HystrixModule } from 'hystrix-ts/nestjs';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { VERSIONS } from './variants.js';

describe.each(VERSIONS)('$name, starting', ({ nest, moduleOf, create }) => {
  const { Controller, Inject, Injectable, Scope, UseGuards } = nest.common;
  beforeEach(() => Hystrix.reset());

  const start = ({ imports = [], ...rest }: any, hystrix = () => HystrixModule.forRoot()) =>
    nest.core.NestFactory.createApplicationContext(
      moduleOf(() => ({ imports: [hystrix(), ...imports], ...rest })),
      { logger: false, abortOnError: false },
    );

  function definePrices({ token = 'PRICE', scope = Scope.DEFAULT } = {}) {
    @Injectable({ scope })
    class StalePrices {
      constructor(@Inject(token) readonly stale: number) {}
      price() {
        return this.stale;
      }
    }
    @Injectable()
    @HystrixService({ fallback: StalePrices })
    class Prices {
      price(): number {
        throw new Error('down');
      }
    }
    return { StalePrices, Prices };
  }
  const price = (useValue: number) => ({ provide: 'PRICE', useValue });

  function defineFaulty(fallbackMethod: string, decorator = Injectable()) {
    @decorator
    class Faulty {
      @HystrixCommand({ fallbackMethod })
      load() {}
      canActivate() {}
    }
    return Faulty;
  }

  it.each(['listed', 'transient', 'unlisted', 'in another module', 'replaced'])(
    'injects into a fallback class that is %s',
    async (how) => {
      const { Prices, StalePrices } = definePrices(how === 'transient' ? { scope: Scope.TRANSIENT } : {});
      const other = moduleOf(() => ({ providers: [StalePrices, price(7)] }), class Other {});
      const app = await start(
        {
          unlisted: { providers: [Prices, price(7)] },
          'in another module': { imports: [other], providers: [Prices, price(0)] },
          replaced: { providers: [Prices, { provide: StalePrices, useValue: { price: () => 7 } }] },
        }[how] ?? { providers: [Prices, StalePrices, price(7)] },
      );
      expect(app.get(Prices).price()).toBe(7);
    },
  );

  it("keeps two applications' fallbacks apart, also for a service from a factory", async () => {
    const { Prices, StalePrices } = definePrices();
    const first = await start({ providers: [Prices, StalePrices, price(1)] });
    const second = await start({
      providers: [{ provide: Prices, useFactory: () => new Prices() }, price(2)],
    });
    await start({ providers: [Prices, StalePrices, price(3)] });
    expect([first.get(Prices).price(), second.get(Prices).price()]).toEqual([1, 2]);
  });

  it("has the fallback ready for another module's onModuleInit", async () => {
    const { Prices, StalePrices } = definePrices();
    @Injectable()
    class WarmUp {
      answer: unknown;
      constructor(@Inject(Prices) readonly prices) {}
      onModuleInit() {
        this.answer = this.prices.price();
      }
    }
    const deep = moduleOf(() => ({ providers: [WarmUp, Prices, StalePrices, price(7)] }), class Deep {});
    const app = await start({ imports: [moduleOf(() => ({ imports: [deep] }), class Middle {})] });
    expect(app.get(WarmUp).answer).toBe(7);
  });

  it('refuses to start if the fallback class cannot be made', async () => {
    const refusal = 'Prices: its fallback StalePrices cannot be made.';
    await expect(start({ providers: [definePrices().Prices] })).rejects.toThrow(refusal);
    const { Prices } = definePrices({ token: nest.core.REQUEST });
    await expect(start({ providers: [Prices] })).rejects.toThrow(/request-scoped provider/);
  });

  it('reports the definition errors of providers, controllers and guards together', async () => {
    const controller = defineFaulty('ofController', Controller());
    UseGuards(defineFaulty('ofGuard'))(controller);
    const Transient = defineFaulty('ofTransient', Injectable({ scope: Scope.TRANSIENT }));
    @Injectable()
    class Consumer {
      constructor(@Inject(Transient) readonly transient) {}
    }
    const value = { provide: 'value', useValue: new (defineFaulty('ofValue'))() };
    const providers = [defineFaulty('ofProvider'), Transient, Consumer, value];
    const app = await create(
      moduleOf(() => ({ imports: [HystrixModule.forRoot()], controllers: [controller], providers })),
    );
    const error = await app.init().catch((error) => error);
    expect(error).toBeInstanceOf(HystrixDefinitionException);
    for (const name of ['ofGuard', 'ofController', 'ofTransient', 'ofProvider', 'ofValue'])
      expect(error.message).toContain(name);
  });

  it('only warns about a request-scoped provider, whose fields do not exist yet', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await start({ providers: [defineFaulty('perRequest', Injectable({ scope: Scope.REQUEST }))] });
    expect(String(warn.mock.calls[0]?.[0])).toContain('perRequest');
  });

  const properties = { 'hystrix.command.price.circuitBreaker.forceOpen': true };
  @Injectable()
  class Settings {
    createHystrixOptions = async () => ({ properties });
  }
  const imports = () => [
    moduleOf(() => ({ providers: [Settings], exports: [Settings] }), class SettingsModule {}),
  ];

  it.each(
    Object.entries({
      forRoot: () => HystrixModule.forRoot({ properties }),
      useFactory: () =>
        HystrixModule.forRootAsync({
          imports: imports(),
          inject: [Settings],
          useFactory: (settings) => settings.createHystrixOptions(),
        }),
      useClass: () => HystrixModule.forRootAsync({ useClass: Settings }),
      useExisting: () => HystrixModule.forRootAsync({ imports: imports(), useExisting: Settings }),
    }),
  )('applies the properties from %s', async (_, hystrix) => {
    await start({ providers: [definePrices().Prices, price(7)] }, hystrix);
    expect(Hystrix.commands()).toMatchObject([
      { commandKey: 'price', properties: { 'circuitBreaker.forceOpen': true } },
    ]);
  });

  it('refuses bad options, naming the cure', async () => {
    const fromFactory = (options) =>
      start({}, () => HystrixModule.forRootAsync({ useFactory: () => options }));
    expect(() => HystrixModule.forRoot({ propertes: {} } as any)).toThrow(/Did you mean .properties/);
    expect(() => HystrixModule.forRootAsync({})).toThrow(
      'exactly one of useFactory, useClass and useExisting',
    );
    await expect(fromFactory({ requestContext: 'no' })).rejects.toThrow('must be true or false');
    await expect(
      fromFactory({ properties: { 'hystrix.command.a.circuitBreaker.forceOpn': true } }),
    ).rejects.toThrow('forceOpen');
    await expect(start({}, () => HystrixModule as any)).rejects.toThrow('Import HystrixModule.forRoot()');
  });
});
