/** Longer input is cut, since the cost of a comparison grows with the product of the lengths. */
const LONGEST_COMPARED = 200;

const comparable = (name: string): string => name.slice(-LONGEST_COMPARED).toLowerCase();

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
  const wanted = comparable(name);
  let best: string | undefined;
  let shortest = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(wanted, comparable(candidate));
    if (distance < shortest) [best, shortest] = [candidate, distance];
  }
  return best;
}

/** Whether `name` looks like a slip of the pen for `candidate`. Two edits can make anything of a short name. */
function isClose(name: string, candidate: string): boolean {
  const [written, meant] = [comparable(name), comparable(candidate)];
  const mostEdits = written.length < 3 ? 1 : Math.max(2, written.length / 3);
  return meant.includes(written) || editDistance(written, meant) <= mostEdits;
}

/** A sentence to append to an error, with its leading space; empty when there is nothing to offer. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  const farOff = (): string =>
    all.length === 0 ? '' : ` The nearest valid name is '${nearest(name, all)}'.`;
  return didYouMeanIfClose(name, all) || farOff();
}

/** For a name that may well be the user's own: it offers only a candidate that looks like a slip of the pen. */
export function didYouMeanIfClose(name: string, candidates: Iterable<string>): string {
  const suggestion = nearest(
    name,
    [...candidates].filter((candidate) => isClose(name, candidate)),
  );
  return suggestion === undefined ? '' : ` Did you mean '${suggestion}'?`;
}
