/** What the other workspace packages may use. */
export { type Class, isClass } from './plan/classes.js';
export { fallbackClassOf, provideFallback } from './service/stand-ins.js';
export { hasCommands, verifyCommands } from './verify-commands.js';
