/** Longer input is cut, since the cost of a comparison grows with the product of the lengths. */
const LONGEST_COMPARED = 200;

function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replace = previous[column - 1]! + (from[row - 1] === to[column - 1] ? 0 : 1);
      current.push(Math.min(replace, previous[column]! + 1, current[column - 1]! + 1));
    }
    previous = current;
  }
  return previous[to.length]!;
}

/** The candidate that takes the fewest edits to reach, ignoring case. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.slice(-LONGEST_COMPARED).toLowerCase();
  let best: string | undefined;
  let shortest = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(wanted, candidate.slice(-LONGEST_COMPARED).toLowerCase());
    if (distance < shortest) [best, shortest] = [candidate, distance];
  }
  return best;
}

/** A sentence to append to an error, with its leading space; empty when there is nothing to offer. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const suggestion = nearest(name, candidates);
  return suggestion === undefined ? '' : ` Did you mean '${suggestion}'?`;
}

/** For a name that may well be the user's own: it offers only a candidate that looks like a slip of the pen. */
export function didYouMeanIfClose(name: string, candidates: Iterable<string>): string {
  const wanted = name.slice(-LONGEST_COMPARED).toLowerCase();
  const isClose = (candidate: string): boolean =>
    candidate.includes(wanted) || editDistance(wanted, candidate) <= Math.max(2, wanted.length / 3);
  return didYouMean(
    name,
    [...candidates].filter((candidate) => isClose(candidate.slice(-LONGEST_COMPARED).toLowerCase())),
  );
}
