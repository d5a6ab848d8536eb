import {
  type Circuit,
  DEGRADED_FROM,
  FAILING_FROM,
  type Health,
  type Kind,
  type Row,
  type Settings,
} from '../report.js';
import { type SettingName, SETTINGS } from '../settings.js';
import { count, counted } from './format.js';

export const HEALTH_WORDS: Readonly<Record<Health, { label: string; meaning: string }>> = {
  open: { label: 'Open', meaning: 'The circuit refuses calls, on one instance at least' },
  failing: { label: 'Failing', meaning: `${FAILING_FROM}% errors or more` },
  degraded: { label: 'Degraded', meaning: `${DEGRADED_FROM}% errors or more, a queue, or an open partition` },
  healthy: { label: 'Healthy', meaning: `Under ${DEGRADED_FROM}% errors` },
  idle: { label: 'Idle', meaning: 'No calls lately' },
};

const CIRCUIT_WORDS: Readonly<Record<Circuit, string>> = {
  closed: 'Closed',
  open: 'Open',
  'half-open': 'Half-open',
  'forced-open': 'Forced open',
  'forced-closed': 'Forced closed',
  disabled: 'No circuit',
};

export function circuitText({ circuit, openHosts, hosts, counts }: Row): string {
  if (openHosts > 0 && hosts > 1)
    return `${CIRCUIT_WORDS[circuit]} on ${count(openHosts)} of ${count(hosts)}`;
  if (openHosts === 0 && counts.openPartitions) return `${counted(counts.openPartitions, 'partition')} open`;
  return CIRCUIT_WORDS[circuit];
}

export function subtitleOf({ group, pool, hosts }: Row): string {
  const parts = [group, pool !== group && pool && `pool ${pool}`];
  return [...parts, hosts > 1 && counted(hosts, 'host')].filter(Boolean).join(' · ');
}

const UNLIMITED = 2 ** 31 - 1;

function valueText(name: SettingName, value: string): string {
  const setting: { label: string; unit?: string } = SETTINGS[name];
  if (value === 'true' || value === 'false') return value === 'true' ? 'yes' : 'no';
  if (!/^\d+$/.test(value) || name.endsWith('Override')) return value;
  const number = Number(value);
  if (number >= UNLIMITED) return 'unlimited';
  if (setting.unit !== 'ms') return count(number) + (setting.unit ?? '');
  return number >= 1000 && number % 1000 === 0
    ? `${count(number / 1000)} s`
    : `${number.toLocaleString('en')} ms`;
}

/** With the number of hosts for each value, where they differ. */
export function settingText(settings: Settings, name: SettingName): string {
  const values = settings[name] ?? [];
  return values
    .map(([value, hosts]) => valueText(name, value) + (values.length > 1 ? ` on ${count(hosts)}` : ''))
    .join(', ');
}

export function differing(settings: Settings): SettingName[] {
  return (Object.keys(settings) as SettingName[]).filter((name) => settings[name]!.length > 1);
}

/** The settings that matter most, in a line. */
export function settingsLine(kind: Kind, settings: Settings): string {
  const phrase = (words: string, name: SettingName): string => {
    const values = settings[name]?.map(([value]) => valueText(name, value).replace(' ', '\u00a0'));
    return values ? `${words} ${values.join(' or ')}` : '';
  };
  const isOff = (name: SettingName): boolean => settingText(settings, name) === 'no';
  const phrases = {
    command: () => [
      isOff('executionTimeoutEnabled')
        ? 'No timeout'
        : phrase('Timeout', 'executionIsolationThreadTimeoutInMilliseconds'),
      ...(isOff('circuitBreakerEnabled')
        ? ['never opens']
        : [
            phrase('opens at', 'circuitBreakerErrorThresholdPercentage') +
              phrase(' of', 'circuitBreakerRequestVolumeThreshold'),
            phrase('sleeps', 'circuitBreakerSleepWindowInMilliseconds'),
          ]),
    ],
    pool: () => [phrase('Queue threshold', 'queueSizeRejectionThreshold')],
    collapser: () => [
      phrase('Waits', 'timerDelayInMilliseconds'),
      phrase('largest batch', 'maxRequestsInBatch'),
    ],
  };
  return phrases[kind]().filter(Boolean).join(' · ');
}
