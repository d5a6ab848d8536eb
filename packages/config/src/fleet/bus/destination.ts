/** Spring's rule: a destination of one or two parts stands for every id that begins so. */
export function expandDestination(destination: string): string {
  const isComplete = destination === '**' || destination.endsWith(':**') || destination.split(':').length > 2;
  return isComplete ? destination : `${destination}:**`;
}

/** `any` stands for a run of items. Only the last one seen is ever retried, so no pattern can take long. */
function fitsPattern(
  pattern: ArrayLike<string>,
  items: ArrayLike<string>,
  any: string,
  fits: (wanted: string, item: string) => boolean,
): boolean {
  let next = 0;
  let retry: { next: number; item: number } | undefined;
  for (let item = 0; item < items.length;) {
    if (pattern[next] === any) retry = { next: ++next, item };
    else if (next < pattern.length && fits(pattern[next]!, items[item]!)) [next, item] = [next + 1, item + 1];
    else if (retry !== undefined) [next, item] = [retry.next, ++retry.item];
    else return false;
  }
  while (pattern[next] === any) next++;
  return next === pattern.length;
}

const partsOf = (text: string): string[] => text.split(':').filter(Boolean);

function fitsPart(pattern: string, part: string): boolean {
  return fitsPattern(pattern, part, '*', (wanted, character) => wanted === '?' || wanted === character);
}

/** An id whose second part lists profiles, as in `orders:prod,eu:3355`, answers to each of them. */
function spellingsOf(id: string): string[][] {
  const parts = partsOf(id);
  const profiles = parts[1]?.split(',') ?? [];
  return [parts, ...profiles.map((profile) => parts.with(1, profile.trim()))];
}

/** Whether a destination, which is an Ant pattern with `:` between its parts, takes in this service id. */
export function isAddressed(id: string, destination: string): boolean {
  if (destination.trim() === '') return true;
  const pattern = partsOf(expandDestination(destination));
  return spellingsOf(id).some((parts) => fitsPattern(pattern, parts, '**', fitsPart));
}
