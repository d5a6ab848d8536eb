export type { CollapserFrame, CommandFrame, Frame, PoolFrame } from '../stream/frames.js';
export { type HystrixStream, hystrixStream, type StreamOptions } from '../stream/handler.js';
