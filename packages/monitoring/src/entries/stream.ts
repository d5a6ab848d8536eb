export { type HystrixStream, hystrixStream, type StreamOptions } from '../stream/handler.js';
