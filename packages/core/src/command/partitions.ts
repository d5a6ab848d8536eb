import { describe } from '../support/describe.js';
import { doNothing, isThenable } from '../support/functions.js';
import { LinkedList } from '../support/linked-list.js';
import { warnOnce } from '../support/warnings.js';
import type { Lane } from './lane.js';

const MOST_PARTITIONS = 10_000;
const LONGEST_KEY = 500;
/** How many of the oldest may be looked at to make room, so that it takes constant time. */
const LOOKED_AT = 8;

interface Partition {
  previous: Partition | undefined;
  next: Partition | undefined;
  readonly key: string;
  readonly lane: Lane;
  /** When it was last used, or found worth keeping. */
  lastSeen: number;
}

/** A key as text. An object with no text of its own names nothing: all such would read alike. */
export function partitionName(key: unknown, label: string): string | undefined {
  if (typeof key !== 'object') return String(key);
  const name = typeof key?.toString === 'function' ? String(key) : undefined;
  if (name !== undefined && !name.startsWith('[object ')) return name;
  // The rejection of an `async` key function must not end the process.
  if (isThenable(key)) key.then(undefined, doNothing);
  warnOnce(
    () => `${label} ran unpartitioned: partitionKey gave ${describe(key)}. Return a string or a number.`,
    `partition of ${label}`,
  );
  return undefined;
}

/** A command's lanes by partition key, in the order of their last use. */
export class Partitions {
  readonly byKey = new Map<string, Partition>();
  private readonly byUse = new LinkedList<Partition>();

  constructor(private readonly newLane: (key: string) => Lane) {}

  /** `undefined` if there is no room. */
  lane(written: string, time: number): Lane | undefined {
    const key = written.slice(0, LONGEST_KEY);
    const known = this.byKey.get(key);
    if (known === undefined) return this.add(key, time);
    this.keep(known, time);
    return known.lane;
  }

  /** Drops those that have had no call for `idleTime` and would lose nothing by it. */
  dropIdle(time: number, idleTime: number): void {
    for (
      let oldest = this.byUse.first;
      oldest && time - oldest.lastSeen >= idleTime;
      oldest = this.byUse.first
    ) {
      if (oldest.lane.isIdle && !oldest.lane.circuit.hasHistory(time)) this.drop(oldest);
      else this.keep(oldest, time);
    }
  }

  private add(written: string, time: number): Lane | undefined {
    if (this.byKey.size >= MOST_PARTITIONS && !this.makeRoom(time)) return undefined;
    // A slice of a string keeps the whole of it alive, and that may be a request's body.
    const key = Buffer.from(written, 'utf16le').toString('utf16le');
    const partition = { previous: undefined, next: undefined, key, lane: this.newLane(key), lastSeen: time };
    this.byKey.set(key, partition);
    this.byUse.append(partition);
    return partition.lane;
  }

  /** A busy partition is never dropped, and an open one only if its neighbours are no better to lose. */
  private makeRoom(time: number): boolean {
    let choice: Partition | undefined;
    for (let seen = 0; seen < LOOKED_AT && choice?.lane.circuit.isTripped !== false; seen++) {
      const oldest = this.byUse.first!;
      this.keep(oldest, time);
      if (oldest.lane.isIdle && (choice === undefined || !oldest.lane.circuit.isTripped)) choice = oldest;
    }
    if (choice !== undefined) this.drop(choice);
    return choice !== undefined;
  }

  private keep(partition: Partition, time: number): void {
    partition.lastSeen = time;
    this.byUse.remove(partition);
    this.byUse.append(partition);
  }

  private drop(partition: Partition): void {
    this.byUse.remove(partition);
    this.byKey.delete(partition.key);
  }
}
