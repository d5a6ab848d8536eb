import { PROPERTIES, TIMEOUT_PROPERTY } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import { type Context, DYNAMIC } from '../context.js';
import { nameIn, type Options, propertyIn } from '../reading/options.js';
import { positionOf } from '../report.js';
import type { CommandSummary, Dynamic } from '../types.js';
import type { KeyShape } from '../typing/key-shapes.js';
import { standInOf } from './hosts.js';
import { keyShapeOf, serviceKeyOf } from './keys.js';
import { findMember } from './members.js';
import type { Site } from './site.js';
import { standInTypeOf } from './stand-ins.js';

type Name = string | Dynamic;

/** A command or a collapser. */
export interface Configured {
  readonly label: string;
  /** The one that wins comes first. */
  readonly layers: readonly Options[];
}

/** A command, however it was made. */
export interface Command extends Configured, Pick<CommandSummary, 'class' | 'method' | 'fallback'> {
  readonly place: TS.Node;
  readonly key: Name;
  /** Whether others with this key share its circuit. */
  readonly isShared: boolean;
  /** The group key, unless an option sets one. */
  readonly defaultGroup: Name;
}

/** Something whose results the request cache keeps. */
export interface Cached {
  readonly label: string;
  /** What a removal may call it. */
  readonly names: readonly Name[];
  readonly shape: () => KeyShape;
}

export interface Inventory {
  readonly commands: Command[];
  readonly collapsers: Configured[];
  readonly cached: Cached[];
}

export const groupKeyOf = ({ layers, defaultGroup }: Command): Name =>
  nameIn(layers, 'groupKey') ?? defaultGroup;

export function poolKeyOf(command: Command): Name {
  const override = propertyIn(command.layers, 'command', 'threadPoolKeyOverride') as Name | undefined;
  return (
    (typeof override === 'string' ? override : nameIn(command.layers, 'threadPoolKey')) ?? groupKeyOf(command)
  );
}

function timeoutOf({ layers }: Command): CommandSummary['timeout'] {
  if (propertyIn(layers, 'command', 'execution.timeout.enabled') === false) return null;
  const declared = propertyIn(layers, 'command', TIMEOUT_PROPERTY);
  return (declared ?? PROPERTIES.command[TIMEOUT_PROPERTY]!.default) as number | Dynamic;
}

export function summarise(command: Command): CommandSummary {
  const { file, line } = positionOf(command.place);
  return {
    file,
    line,
    class: command.class,
    method: command.method,
    commandKey: command.key,
    groupKey: groupKeyOf(command),
    threadPoolKey: poolKeyOf(command),
    fallback: command.fallback,
    timeout: timeoutOf(command),
  };
}

/** A fallback that the method names comes first, then its service's stand-in, then its class's default. */
function fallbackOf(context: Context, site: Site): Command['fallback'] {
  const named = site.fallback?.name ?? null;
  if (site.hasOwnFallback || site.plan.isStatic || standInOf(site.host) === undefined) return named;
  const standIn = standInTypeOf(context, site.host);
  const { kind } = standIn ? findMember(context, standIn.type, site.name) : { kind: 'unsure' };
  return kind === 'method' ? `${standIn!.name}.${site.name}` : kind === 'unsure' ? DYNAMIC : named;
}

export function commandAt(context: Context, site: Site): Command {
  const { className } = site.host;
  const explicitKey = nameIn([site.plan.command], 'commandKey');
  const key = explicitKey ?? site.plan.name ?? DYNAMIC;
  return {
    label: site.label,
    place: site.place,
    class: typeof className === 'string' ? className : null,
    method: site.name,
    layers: site.layers,
    key,
    isShared: explicitKey !== undefined,
    defaultGroup: className ?? key,
    fallback: fallbackOf(context, site),
  };
}

export function cachedAt(context: Context, site: Site): Cached | undefined {
  const { plan, host } = site;
  if (plan.cache === undefined && serviceKeyOf(site) === undefined) return undefined;
  const explicitKey = nameIn([plan.command], 'commandKey') ?? nameIn([plan.collapser], 'collapserKey');
  const qualified = host.lineage.map(({ name }) => `${name}.${site.name}`);
  // A key that is not static may also be unset.
  const ownNames = typeof explicitKey === 'string' ? [] : [site.name, ...qualified];
  return {
    label: site.label,
    names: explicitKey === undefined ? ownNames : [explicitKey, ...ownNames],
    shape: () => keyShapeOf(context, site, plan.cache),
  };
}
