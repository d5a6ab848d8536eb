import type { Reading } from '../merge/reading.js';
import { circuitOf } from '../merge/rows.js';
import type { Change, Circuit } from '../report.js';

interface Seen {
  readonly circuit: Circuit;
  readonly openHosts: number;
}

const MOST_NAMED = 3;

function changeOf(before: Seen | undefined, now: Seen): Change['state'] | undefined {
  if (before === undefined) return now.openHosts > 0 ? 'found-open' : undefined;
  if (now.openHosts < before.openHosts) return now.openHosts > 0 ? 'closed' : now.circuit;
  return now.openHosts > before.openHosts || now.circuit !== before.circuit ? now.circuit : undefined;
}

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/**
 * Finds state changes by comparing frames, since a stream has no events. Each instance is compared with
 * itself, so that one going down with an open circuit does not pass for a recovery.
 */
export class CircuitWatch {
  private readonly seen: Map<string, Seen>[] = [];

  constructor(private readonly names: readonly string[]) {}

  changes(instances: readonly (readonly Reading[])[], time: number): Change[] {
    const found = new Map<string, { change: Change; places: string[] }>();
    instances.forEach((readings, instance) => {
      // What an instance last said stands while it is down.
      if (readings.length === 0) return;
      const seen = new Map<string, Seen>();
      for (const { kind, name, settings, hosts, openHosts } of readings) {
        if (kind !== 'command') continue;
        const now = { circuit: circuitOf(settings, hosts, openHosts, false), openHosts };
        seen.set(name, now);
        const state = changeOf(this.seen[instance]?.get(name), now);
        if (state === undefined) continue;
        const key = `${state} ${name}`;
        if (!found.has(key)) found.set(key, { change: { time, subject: name, state }, places: [] });
        found
          .get(key)!
          .places.push(this.names[instance] + (hosts > 1 ? ` (open on ${openHosts} of ${hosts})` : ''));
      }
      this.seen[instance] = seen;
    });
    return Array.from(found.values(), ({ change, places }) => ({ ...change, note: `on ${listed(places)}` }));
  }
}
