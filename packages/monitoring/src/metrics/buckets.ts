import { type Check, refuseOption } from '@hystrix-ts/core';

const MOST_BUCKETS = 100;

function areBounds(written: unknown): written is number[] {
  if (!Array.isArray(written) || written.length === 0 || written.length > MOST_BUCKETS) return false;
  return [...written].every((bound, place) => Number.isFinite(bound) && bound > (written[place - 1] ?? 0));
}

/** The upper bounds of the histogram's buckets. */
export const someBuckets: Check<readonly number[]> = (written, option, owner) =>
  areBounds(written)
    ? written
    : refuseOption(written, option, owner, `1 to ${MOST_BUCKETS} rising numbers of seconds, all above 0`);
