// After a change here, run `npm run manifest`.

/** Each entry point of the published package, with the source file that it is built from. */
export const ENTRIES: Readonly<Record<string, string>> = {
  index: 'packages/decorators/src/entries/main.ts',
  core: 'packages/core/src/entries/core.ts',
  ambient: 'packages/core/src/entries/ambient.ts',
  testing: 'packages/core/src/entries/testing.ts',
  express: 'packages/integrations/src/entries/express.ts',
  fastify: 'packages/integrations/src/entries/fastify.ts',
  koa: 'packages/integrations/src/entries/koa.ts',
  nestjs: 'packages/integrations/src/entries/nestjs.ts',
  typedi: 'packages/integrations/src/entries/typedi.ts',
  config: 'packages/config/src/entries/config.ts',
  stream: 'packages/monitoring/src/entries/stream.ts',
  dashboard: 'packages/monitoring/src/entries/dashboard.ts',
  prometheus: 'packages/monitoring/src/entries/prometheus.ts',
  opentelemetry: 'packages/monitoring/src/entries/opentelemetry.ts',
  gateway: 'packages/gateway/src/entries/gateway.ts',
  transformer: 'packages/transformer/src/entries/transformer.ts',
};

/** Each command that the package installs, with its source file, which begins with a `#!` line. */
export const COMMANDS: Readonly<Record<string, string>> = { hystrix: 'packages/cli/src/bin.ts' };
