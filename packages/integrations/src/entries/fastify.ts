export { hystrixContext } from '../http/fastify.js';
