export { hystrixContext } from '../http/express.js';
