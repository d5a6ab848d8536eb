export { analyse } from './analyser/analyse.js';
export type * from './analyser/types.js';
