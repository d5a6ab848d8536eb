/** What the other workspace packages may use: the public names, and what the `hystrix` command needs. */
export * from './entries/gateway.js';

export { errorLog } from './assembly/error-log.js';
export { AssembledGateway } from './assembly/gateway.js';
export { checkExtensions } from './assembly/option-checks.js';
