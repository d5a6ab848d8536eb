export { HystrixConfigException } from '../config-exception.js';
export { type ConfigSource, refreshConfig, type SourceOptions } from '../sources/live-source.js';
export type { ConfigResult, ConfigWarning } from '../sources/settings.js';
export { loadConfig, type LoadOptions } from '../files/load-config.js';
export { readConfig } from '../files/read-config.js';
export type { ConfigPaths, ReadOptions } from '../files/read-properties.js';
export { loadConfigServer } from '../server/load-config-server.js';
export type { ConfigServerOptions, ConfigServerUrls } from '../server/options.js';
export { refreshHandler } from '../server/refresh-handler.js';
