import type { KeyPart, Reading } from './key-shapes.js';

type Key = readonly KeyPart[];

/** Whether a part may be anything, so that even `undefined` or an empty array, which leave no trace, are possible. */
export const isVague = (key: Key): boolean => key.some(({ readings }) => readings === undefined);

function canReadAlike(one: Reading, other: Reading): boolean {
  return one === other || ([one, other].includes('a string') && ![one, other].includes('an object'));
}

const isLongerThan = (key: Key, other: Key): boolean =>
  !isVague(other) && key.filter(({ isOptional }) => !isOptional).length > other.length;

/** A vague part is taken to be at least one. */
export function canMatch(one: Key, other: Key): boolean {
  if (isVague(one) || isVague(other)) return !isLongerThan(one, other) && !isLongerThan(other, one);
  const [longer, shorter] = one.length >= other.length ? [one, other] : [other, one];
  return longer.every((part, position) => {
    const counterpart = shorter[position];
    if (part.isOptional && (counterpart?.isOptional ?? true)) return true;
    return part.readings!.some((reading) =>
      counterpart?.readings!.some((each) => canReadAlike(reading, each)),
    );
  });
}

export function describeKey(key: Key): string {
  const parts = key.map(
    ({ readings = ['some value'], isOptional }) =>
      `${isOptional ? 'optionally ' : ''}${readings.join(' or ')}`,
  );
  return parts.length === 0 ? 'empty' : parts.length === 1 ? parts[0]! : `(${parts.join(', ')})`;
}
