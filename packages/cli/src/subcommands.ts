import type { CircuitMode } from '@hystrix-ts/config';
import type { SubcommandEntry, SubcommandTable } from './subcommand.js';

function circuit(mode: CircuitMode): SubcommandEntry['load'] {
  return async () => ({ default: (await import('./commands/circuit.js')).circuitCommand(mode) });
}

/** In the order of `hystrix --help`. A name of two words, such as `config set`, belongs to a group. */
export const SUBCOMMANDS: SubcommandTable = {
  check: { summary: "Find mistakes in a project's commands", load: () => import('./commands/check.js') },
  dashboard: {
    summary: "Show instances' metrics streams as one live dashboard",
    load: () => import('./commands/dashboard.js'),
  },
  'config set': {
    summary: 'Override a setting on every instance',
    load: () => import('./commands/config-set.js'),
  },
  'config unset': { summary: 'Remove overrides', load: () => import('./commands/config-unset.js') },
  'config list': { summary: 'List the overrides', load: () => import('./commands/config-list.js') },
  'config explain': {
    summary: 'Show where each value comes from',
    load: () => import('./commands/config-explain.js'),
  },
  'circuit open': { summary: 'Force a circuit open on every instance', load: circuit('open') },
  'circuit close': { summary: 'Force a circuit closed on every instance', load: circuit('close') },
  'circuit auto': { summary: 'Stop forcing a circuit', load: circuit('auto') },
  refresh: {
    summary: 'Have instances read their configuration again',
    load: () => import('./commands/refresh.js'),
  },
  gateway: {
    summary: "Run Spring Cloud Gateway's routes",
    load: () => import('./commands/gateway.js'),
  },
};
