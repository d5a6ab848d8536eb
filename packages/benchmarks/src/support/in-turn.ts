import { median } from './median.js';

/** The median figure of each subject. They take turns, so a slow spell of the machine falls on all of them. */
export async function inTurn<Subject>(
  subjects: readonly Subject[],
  rounds: number,
  measure: (subject: Subject) => number | Promise<number>,
): Promise<Map<Subject, number>> {
  const figures = new Map(subjects.map((subject) => [subject, [] as number[]]));
  for (let round = 0; round < rounds; round++) {
    for (const subject of round % 2 ? subjects.toReversed() : subjects)
      figures.get(subject)!.push(await measure(subject));
  }
  return new Map(subjects.map((subject) => [subject, median(figures.get(subject)!)]));
}
