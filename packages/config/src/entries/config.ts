export { HystrixConfigException } from '../config-exception.js';
export { type ConfigSource, refreshConfig, type SourceOptions } from '../sources/live-source.js';
export type { ConfigResult, ConfigWarning } from '../sources/settings.js';
