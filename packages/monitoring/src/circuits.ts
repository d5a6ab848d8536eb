import type { CommandState } from '@hystrix-ts/core';

/** How many of a command's partitions have a circuit that is not closed. */
export function openPartitionsOf({ partitions }: CommandState): number {
  let count = 0;
  for (const { lane } of partitions?.byKey.values() ?? []) if (lane.circuit.state !== 'CLOSED') count++;
  return count;
}
