import { LinkedList } from '../support/linked-list.js';
import type { Lane } from './lane.js';

export const MOST_PARTITIONS = 10_000;
const LONGEST_KEY = 500;
/** How many of the oldest a new partition may look at, so that making one takes constant time. */
const LOOKED_AT = 8;

interface Partition {
  previous: Partition | undefined;
  next: Partition | undefined;
  readonly key: string;
  readonly lane: Lane;
  lastUsed: number;
}

/** A command's lanes by partition key, in the order of their last use. */
export class Partitions {
  readonly byKey = new Map<string, Partition>();
  private readonly byUse = new LinkedList<Partition>();

  constructor(private readonly newLane: (key: string) => Lane) {}

  /** `undefined` if there is no room. A closed circuit has forgotten everything after `memory` milliseconds. */
  lane(written: string, time: number, memory: number): Lane | undefined {
    const key = written.slice(0, LONGEST_KEY);
    let partition = this.byKey.get(key);
    if (partition === undefined) {
      this.dropForgotten(time - memory);
      if (this.byKey.size >= MOST_PARTITIONS && !this.makeRoom()) return undefined;
      partition = { previous: undefined, next: undefined, key, lane: this.newLane(key), lastUsed: time };
      this.byKey.set(key, partition);
    } else this.byUse.remove(partition);
    partition.lastUsed = time;
    this.byUse.append(partition);
    return partition.lane;
  }

  private dropForgotten(before: number): void {
    let partition = this.byUse.first;
    for (let seen = 0; seen < LOOKED_AT && partition !== undefined && partition.lastUsed < before; seen++) {
      const { lane, next } = partition;
      if (lane.isIdle && lane.circuit.state === 'CLOSED') this.drop(partition);
      partition = next;
    }
  }

  /** A busy partition is never dropped, and an open one only if its neighbours are no better to lose. */
  private makeRoom(): boolean {
    let choice: Partition | undefined;
    for (let seen = 0; seen < LOOKED_AT && choice?.lane.circuit.state !== 'CLOSED'; seen++) {
      const oldest = this.byUse.first!;
      this.byUse.remove(oldest);
      this.byUse.append(oldest);
      if (oldest.lane.isIdle && (choice === undefined || oldest.lane.circuit.state === 'CLOSED'))
        choice = oldest;
    }
    if (choice !== undefined) this.drop(choice);
    return choice !== undefined;
  }

  private drop(partition: Partition): void {
    this.byUse.remove(partition);
    this.byKey.delete(partition.key);
  }
}
