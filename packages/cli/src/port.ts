import { UsageError } from './subcommand.js';

export function portFrom(written: string, option = 'port'): number {
  if (/^\d{1,5}$/.test(written) && Number(written) <= 65_535) return Number(written);
  throw new UsageError(`--${option} must be a whole number from 0 to 65535.`);
}
