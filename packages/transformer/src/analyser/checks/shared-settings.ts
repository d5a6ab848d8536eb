import { describe, type PropertyKind } from '@hystrix-ts/core';
import type { Context } from '../context.js';
import { type Command, type Configured, poolKeyOf } from '../model/commands.js';
import { nameIn, propertiesOf, propertyIn } from '../reading/options.js';
import type { Setting } from '../reading/properties.js';
import { positionOf } from '../report.js';

const WORDS = {
  command: {
    fault: 'keyDisagreement',
    shared: 'command key',
    cure: 'Make them agree, or use two command keys.',
  },
  collapser: {
    fault: 'keyDisagreement',
    shared: 'collapser key',
    cure: 'Make them agree, or use two collapser keys.',
  },
  threadpool: {
    fault: 'poolDisagreement',
    shared: 'pool',
    cure: 'Make them agree, or give one a threadPoolKey of its own.',
  },
} as const;

/** The properties that a command certainly declares. */
function settingsOf({ layers }: Configured, kind: PropertyKind): Map<string, Setting | undefined> {
  const merged = new Map<string, Setting | undefined>();
  for (const layer of layers) {
    const { settings, isOpen } = propertiesOf(layer, kind);
    for (const [name, setting] of settings) if (!merged.has(name)) merged.set(name, setting);
    if (isOpen) break;
  }
  return merged;
}

/** A command under a semaphore has no pool, and one that is moved to another pool leaves its settings behind. */
function configuresPool({ layers }: Command): boolean {
  const strategy = propertyIn(layers, 'command', 'execution.isolation.strategy') ?? 'THREAD';
  return strategy === 'THREAD' && propertyIn(layers, 'command', 'threadPoolKeyOverride') === undefined;
}

export function checkSharedSettings(
  { report }: Context,
  commands: readonly Command[],
  collapsers: readonly Configured[],
): void {
  const firsts = new Map<string, { command: Configured; setting: Setting }>();

  function declare(command: Configured, kind: PropertyKind, key: unknown): void {
    if (typeof key !== 'string') return;
    for (const [name, setting] of settingsOf(command, kind)) {
      if (setting === undefined) continue;
      const slot = `${kind} ${name} ${key}`;
      const first = firsts.get(slot);
      if (first === undefined) firsts.set(slot, { command, setting });
      if (first === undefined || first.setting.value === setting.value) continue;
      const { fault, shared, cure } = WORDS[kind];
      const { file, line } = positionOf(first.setting.node);
      const message =
        `${command.label} sets ${name} of the ${shared} ${describe(key)} to ${describe(setting.value)}, but ` +
        `${first.command.label} (${file.slice(file.lastIndexOf('/') + 1)}:${line}) sets it to ` +
        `${describe(first.setting.value)}. Whichever is called first wins.`;
      report.warn(fault, setting.node, message, cure, key);
    }
  }

  for (const command of commands) {
    if (command.isShared) declare(command, 'command', command.key);
    if (configuresPool(command)) declare(command, 'threadpool', poolKeyOf(command));
  }
  for (const collapser of collapsers)
    declare(collapser, 'collapser', nameIn(collapser.layers, 'collapserKey'));
}
