/** The changes of this process's circuits. */
import { circuitChanges, type CircuitEvent, type CommandState, registry } from '@hystrix-ts/core';
import { distinctNames } from '../stream/names.js';
import type { Change } from './report.js';
import { Timeline } from './timeline.js';

let kept = { generation: -1, timeline: new Timeline() };

/** `Hystrix.reset()` starts it anew. */
export function ownTimeline(): Timeline {
  const { generation } = registry;
  if (kept.generation !== generation) kept = { generation, timeline: new Timeline() };
  return kept.timeline;
}

function stateAfter({ from, to }: CircuitEvent, isForced: boolean): Change['state'] {
  if (to === 'HALF_OPEN') return 'half-open';
  if (to === 'CLOSED') return isForced ? 'forced-closed' : 'closed';
  if (isForced) return 'forced-open';
  return from === 'HALF_OPEN' ? 'trial-failed' : 'open';
}

/** The roster leaves out a command that has been defined too often. */
function nameOf(command: CommandState): string {
  const namesakes = registry.commands.all.filter(({ identity }) => identity.key === command.identity.key);
  if (!namesakes.includes(command)) namesakes.push(command);
  return distinctNames(namesakes)[namesakes.indexOf(command)]!;
}

/** From now on and with no timer, so that a page opened after the alert still shows what led to it. */
export function recordChanges(): void {
  circuitChanges.on(({ command, event }) =>
    ownTimeline().add({
      time: Date.now(),
      subject: nameOf(command),
      partition: event.partition,
      state: stateAfter(event, command.settings.forced !== undefined),
    }),
  );
}
