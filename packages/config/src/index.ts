/** What the other workspace packages may use: the public names, and the parts to build on. */
export * from './entries/config.js';

export { formatPlace, type Place } from './config-exception.js';
export { createResolver, type Resolver } from './sources/placeholders.js';
export { type Environment, type Property, relaxed } from './sources/property.js';
