import { optional } from '../catalogue/factory.js';
import { dataSize } from '../catalogue/kinds.js';

/** How much of a request's body is kept, so that a retry or a fallback can send it again. */
export const maxBufferSize = optional(dataSize, 2 ** 20);
