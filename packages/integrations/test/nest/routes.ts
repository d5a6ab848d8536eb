import { CacheResult, Hystrix, HystrixCommand, HystrixRequestContext, HystrixService } from 'hystrix-ts';
import { HystrixModule } from 'hystrix-ts/nestjs';
import { describe, expect, it } from 'vitest';
import { get } from '../support/client.js';
import { serve } from './serve.js';
import { VARIANTS } from './variants.js';

const nothing = () => {};

describe.each(VARIANTS)('$name', ({ nest, platform, adapter, moduleOf, create }) => {
  const { Controller, Get, Header, HttpCode, NotFoundException, Param, ParseIntPipe, Query, UseGuards } =
    nest.common;
  const { ApiOperation, ApiProperty, ApiResponse, ApiTags, DocumentBuilder, SwaggerModule } = nest.swagger;

  /** All that a client can see of one controller, which has the given decorators above and below Nest's. */
  async function observe({ above = nothing, below = nothing, outer = nothing, inner = nothing }: any) {
    class Book {
      @ApiProperty() id: number;
    }
    class StaffOnly {
      canActivate = (context) => context.switchToHttp().getRequest().headers.user === 'staff';
    }
    class Base {
      @Get('inherited')
      @UseGuards(StaffOnly)
      inherited() {
        return { isInherited: true };
      }
    }
    @outer
    @ApiTags('books')
    @Controller('books')
    @inner
    class Books extends Base {
      @above
      @Get('one/:id')
      @UseGuards(StaffOnly)
      @ApiOperation({ summary: 'One book' })
      @ApiResponse({ status: 202, type: Book })
      @HttpCode(202)
      @Header('x-shelf', 'top')
      @below
      async one(@Param('id', ParseIntPipe) id: number, @Query('lang') lang?: string): Promise<object> {
        if (id === 0) throw new NotFoundException();
        return { id, lang };
      }
    }
    const app = await create(moduleOf(() => ({ imports: [HystrixModule.forRoot()], controllers: [Books] })));
    const swagger = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    const port = await serve(app);
    const answers = [];
    for (const user of ['staff', 'guest']) {
      for (const path of ['one/1?lang=en', 'one/0', 'one/x', 'inherited'])
        answers.push(await get(port, `/books/${path}`, { headers: { user } }));
    }
    return { swagger, answers };
  }

  it('has the same routes, guards and Swagger output with and without our decorators', async () => {
    const plain = await observe({});
    expect(plain.answers.map(({ status }) => status)).toEqual([202, 404, 400, 200, 403, 403, 403, 403]);
    expect(plain.swagger.paths['/books/one/{id}'].get).toMatchObject({
      summary: 'One book',
      parameters: { length: 2 },
    });

    for (const decorators of [
      { above: HystrixCommand },
      { below: HystrixCommand() },
      { above: CacheResult, below: HystrixCommand },
      { outer: HystrixService },
      { inner: HystrixService(), above: HystrixCommand },
    ]) {
      const commands: string[] = [];
      const stop = Hystrix.on('command', ({ commandKey }) => commands.push(commandKey));
      expect(await observe(decorators)).toEqual(plain);
      stop();
      expect(commands).toContain('one');
    }
  });

  /** The contexts that each stage of one request saw. */
  async function contextsSeen(build, options?) {
    const seen = new Map();
    const note = (stage: string) => seen.set(stage, HystrixRequestContext.current());
    @Controller()
    class Home {
      @Get()
      @UseGuards({ canActivate: () => Boolean(note('guard')) })
      home() {
        note('handler');
      }
    }
    class Root {
      configure(consumer) {
        consumer.apply((_request, _response, next) => void (note('middleware'), next())).forRoutes(Home);
      }
    }
    const app = await build(
      moduleOf(() => ({ imports: [HystrixModule.forRoot(options)], controllers: [Home] }), Root),
    );
    if (build === create) app.use((_request, _response, next) => void (note('main.ts'), next()));
    app.setGlobalPrefix('api');
    await get(await serve(app), '/api');
    return { stages: [...seen.keys()], contexts: [...new Set(seen.values())] };
  }

  it('has one context from the first middleware to the handler, under a global prefix', async () => {
    const { stages, contexts } = await contextsSeen(create);
    expect(stages).toEqual(['main.ts', 'middleware', 'guard', 'handler']);
    expect(contexts).toMatchObject([{ log: [] }]);
  });

  it('has it in a testing module too', async () => {
    const { stages, contexts } = await contextsSeen(async (root) =>
      (await nest.Test.createTestingModule({ imports: [root] }).compile()).createNestApplication(adapter(), {
        logger: false,
      }),
    );
    expect(stages).toEqual(['middleware', 'guard', 'handler']);
    expect(contexts).toMatchObject([{ log: [] }]);
  });

  it('has none with requestContext: false', async () => {
    expect((await contextsSeen(create, { requestContext: false })).contexts).toEqual([undefined]);
  });

  it.each(['REQUEST', 'DEFAULT'])("gives a %s-scoped service its own request's fallback", async (scope) => {
    const { Inject, Injectable, Scope } = nest.common;
    @Injectable({ scope: Scope.REQUEST })
    class Guest {
      constructor(@Inject(nest.core.REQUEST) readonly request) {}
      async greet() {
        return { user: this.request.headers.user, isWrapped: 'raw' in this.request };
      }
    }
    @Injectable({ scope: Scope[scope] })
    @HystrixService({ fallback: Guest, timeout: 30_000 })
    class Greeter {
      async greet(): Promise<object> {
        throw new Error('down');
      }
    }
    @Controller()
    class Greetings {
      constructor(readonly greeter: Greeter) {}
      @Get()
      greet() {
        return this.greeter.greet();
      }
    }
    Hystrix.reset();
    const metadata = () => ({
      imports: [HystrixModule.forRoot()],
      controllers: [Greetings],
      providers: [Greeter, Guest],
    });
    const port = await serve(await create(moduleOf(metadata)));
    const users = ['ann', 'bob', 'cy'];
    const answers = await Promise.all(users.map((user) => get(port, '/', { headers: { user } })));
    expect(answers.map(({ body }) => body)).toEqual(
      users.map((user) => ({ user, isWrapped: platform === 'Fastify' })),
    );
    expect(Hystrix.commands()).toHaveLength(1);
  });
});
