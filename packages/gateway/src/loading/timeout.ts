import { parseDuration, scalar } from '../catalogue/kinds.js';

const LONGEST_TIMER = 2 ** 31 - 1;

/** Whole milliseconds. A negative one is none, and so is zero. */
export const timeout = scalar<number>('a duration such as 500ms or 2s, of at most 24 days', (written) => {
  const milliseconds = parseDuration(written.trim().replace(/^-/, ''));
  if (milliseconds === undefined || milliseconds > LONGEST_TIMER) return undefined;
  return written.trim().startsWith('-') ? 0 : Math.ceil(milliseconds);
});
