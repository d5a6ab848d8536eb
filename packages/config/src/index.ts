/** What the other workspace packages may use: the public names, and the parts to build on. */
export * from './entries/config.js';

export { formatPlace, type Place } from './config-exception.js';
export type { SourceOptions } from './sources/live-source.js';
export { aNameList, anEnvironment } from './sources/option-checks.js';
export { createResolver, type Resolver } from './sources/placeholders.js';
export { type Environment, type Property, relaxed, variableFor } from './sources/property.js';
export { type FileSnapshot, isOurs, readSnapshot } from './files/read-config.js';
export { tell, warn } from './support/listeners.js';
export { mayBeHalfWritten, refuseHalfWritten } from './files/half-written.js';
export {
  type ConfigPaths,
  type FileProperties,
  type FileProperty,
  pathsOf,
  readProperties,
} from './files/read-properties.js';
export { type Change, type Watcher, watchFiles } from './files/watch.js';
export { readConfigServer } from './server/read-server.js';
export { sendRefresh } from './fleet/bus/send-refresh.js';
export { explainConfig, type Explanation } from './explain/explain.js';
export type { Link } from './fleet/link.js';
export { linkToRedis, type RedisConnection } from './fleet/redis/connection.js';
export {
  changeOverrides,
  type ChangeReport,
  type CircuitMode,
  forceCircuit,
  readOverrides,
  type RedisTarget,
} from './fleet/redis/overrides.js';
