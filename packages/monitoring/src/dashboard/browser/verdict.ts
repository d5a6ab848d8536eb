import type { Health, Report } from '../report.js';
import { count, counted } from './format.js';

export interface Verdict {
  readonly health: Health;
  readonly headline: string;
  readonly detail: string;
}

/** The worst news first, in words. */
export function verdictOf({ rows, instances }: Report): Verdict {
  const commands = rows.filter(({ kind }) => kind === 'command');
  const having = (health: Health): number => commands.filter((row) => row.health === health).length;
  const down = instances.filter(({ state }) => state === 'down').length;
  const fullPools = rows.filter(({ kind, counts }) => kind === 'pool' && counts.poolRejected).length;
  const noun = (health: Health): string => counted(having(health), 'command');
  const troubles: [number, Health, string][] = [
    [having('open'), 'open', `${counted(having('open'), 'circuit')} open`],
    [down, 'open', `${count(down)} of ${counted(instances.length, 'instance')} down`],
    [having('failing'), 'failing', `${noun('failing')} failing`],
    [having('degraded'), 'degraded', `${noun('degraded')} degraded`],
    [fullPools, 'degraded', `${counted(fullPools, 'pool')} rejecting calls`],
  ];
  const [worst, ...lesser] = troubles.filter(([number]) => number > 0);
  const others = lesser.filter(([, health]) => health !== 'open'); // Instances that are down have a banner.
  const calm = (['healthy', 'idle'] as const)
    .filter(having)
    .map((health) => `${count(having(health))} ${health}`);
  const detail = [...others.map(([, , text]) => text.replace(/ commands?/, '')), ...calm]
    .map((phrase) => phrase.replaceAll(' ', '\u00a0'))
    .join(' · ');
  if (worst !== undefined) return { health: worst[1], headline: worst[2], detail };
  if (having('healthy') > 0) return { health: 'healthy', headline: 'All is well', detail };
  return { health: 'idle', headline: commands.length > 0 ? 'No traffic' : 'No commands yet', detail };
}
