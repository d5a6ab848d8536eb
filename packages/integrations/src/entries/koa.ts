export { hystrixContext } from '../http/koa.js';
