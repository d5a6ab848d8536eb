import type { Context } from '../context.js';
import type { Site } from '../model/site.js';
import { placeOf } from '../reading/options.js';

/** Each command has at most one fallback, so one walk from each unvisited command finds every cycle. */
export function checkCycles({ report }: Context, next: ReadonlyMap<Site, Site>): void {
  const walkOf = new Map<Site, Site>();
  for (const start of next.keys()) {
    const path: Site[] = [];
    let site: Site | undefined = start;
    for (; site !== undefined && !walkOf.has(site); site = next.get(site)) {
      walkOf.set(site, start);
      path.push(site);
    }
    if (site === undefined || walkOf.get(site) !== start) continue;
    const cycle = path.slice(path.indexOf(site));
    const names = [...cycle, site].map(({ name }) => name).join(' → ');
    const { options, option } = (cycle.find((each) => each.hasOwnFallback) ?? site).fallback!;
    const message = `${site.label}: its fallbacks form a cycle: ${names}.`;
    report.error(
      'fallbackCycle',
      placeOf(options, option),
      message,
      'End the chain in a method without a fallback.',
    );
  }
}
