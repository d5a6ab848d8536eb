const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const TENTHS = new Intl.NumberFormat('en', { maximumFractionDigits: 1 });
const SHORT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

export const NOTHING = '–';

export function count(value = 0): string {
  return (value < 100_000 ? WHOLE : SHORT).format(value);
}

export function decimal(value: number): string {
  if (value > 0 && value < 0.05) return '<0.1';
  return value < 100 ? TENTHS.format(value) : count(value);
}

/** Rounds down, as Hystrix does, so that 100% means all and a rate under its threshold looks it. */
export function percent(value: number | null): string {
  if (value === null) return NOTHING;
  if (value > 0 && value < 0.1) return '<0.1%';
  return `${value < 10 ? Math.floor(value * 10) / 10 : Math.floor(value)}%`;
}

export function milliseconds(value: number | null): string {
  if (value === null) return NOTHING;
  return value < 10_000 ? `${count(value)} ms` : `${decimal(value / 1000)} s`;
}

export function duration(elapsed: number): string {
  const seconds = Math.max(0, Math.round(elapsed / 1000));
  if (seconds < 90) return `${seconds} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

export function clock(time: number): string {
  return CLOCK.format(time);
}

export function counted(number: number, noun: string): string {
  return `${count(number)} ${noun}${number === 1 ? '' : 's'}`;
}
