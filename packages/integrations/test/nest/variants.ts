import { vi } from 'vitest';
import * as v10 from './v10/index.js';
import * as v11 from './v11/index.js';
import * as v12 from './v12/index.js';

const installed = vi.hoisted(() => ({ core: undefined as unknown }));

// An application has one Nest, and these tests have three. The packed tests cover the real look-up.
vi.mock('@hystrix-ts/core', async (original) => {
  const core: any = await original();
  return {
    ...core,
    requirePeer: (name, user) => (name === '@nestjs/core' ? installed.core : core.requirePeer(name, user)),
  };
});

export const VARIANTS = Object.entries({ 10: v10, 11: v11, 12: v12 }).flatMap(
  ([version, nest]: [string, any]) =>
    ['Express', 'Fastify'].map((platform) => {
      const adapter = () => new nest[`${platform}Adapter`]();

      /** A module whose metadata is made while this version counts as the installed one. */
      function moduleOf(metadata: () => object, type: object = class AppModule {}) {
        installed.core = nest.core;
        nest.common.Module(metadata())(type);
        return type;
      }

      const create = (root: object) =>
        nest.core.NestFactory.create(root, adapter(), { logger: false, abortOnError: false });
      return { name: `Nest ${version} on ${platform}`, platform, nest, adapter, moduleOf, create };
    }),
);

/** For what does not depend on the HTTP adapter. */
export const VERSIONS = VARIANTS.filter(({ platform }) => platform === 'Express');
