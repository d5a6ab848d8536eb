import { HystrixModule } from 'hystrix-ts/nestjs';
import multer from 'multer';
import { describe } from 'vitest';
import { contract } from '../support/contract.js';
import { fastifyBody } from '../support/servers.js';
import { VARIANTS } from './variants.js';

describe.each(VARIANTS)('$name', ({ nest, platform, moduleOf, create }) => {
  const { All, Controller, HttpCode, Req, Res } = nest.common;

  contract(async (site) => {
    @Controller()
    class Routes {
      @All(':page')
      @HttpCode(200)
      async page(@Req() request, @Res({ passthrough: true }) response) {
        if (platform === 'Fastify') return site.handle(request.raw, response.raw, await fastifyBody(request));
        return site.handle(request, response, request.file?.buffer.toString() ?? request.body);
      }
    }
    const app = await create(moduleOf(() => ({ imports: [HystrixModule.forRoot()], controllers: [Routes] })));
    if (platform === 'Fastify') await app.register(nest.multipart);
    else app.use(multer().single('file'));
    await app.init();
    await app.getHttpAdapter().getInstance().ready?.();
    return app.getHttpServer();
  });
});
