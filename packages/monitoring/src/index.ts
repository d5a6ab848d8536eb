/** What the other workspace packages may use. */
export * from './entries/stream.js';

export { currentFrames } from './stream/current-frames.js';
