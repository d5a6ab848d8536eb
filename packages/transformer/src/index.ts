export { analyse } from './analyser/analyse.js';
export type * from './analyser/types.js';
export { checkProject, type CheckReport } from './check/check-project.js';
export { CODES } from './analyser/codes.js';
