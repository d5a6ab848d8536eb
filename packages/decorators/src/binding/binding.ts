import {
  Caching,
  type Collapser,
  Command,
  Identity,
  type Invoker,
  plainInvoker,
  Removing,
} from '@hystrix-ts/core';
import { type Class, lineageOf, nameOf } from '../plan/classes.js';
import type { MethodPlan } from '../plan/method-plan.js';
import { warnOfFunctionFields } from '../service/fields.js';
import { batchPlanOf, collapserFor } from './collapsers.js';
import { bindFallback } from './fallbacks.js';
import { bindKey } from './keys.js';
import { Site } from './site.js';

/** A plan made into the engine's layers, for one class. It holds no instance. */
export interface Binding {
  readonly invoker: Invoker;
  readonly command: Command | undefined;
  readonly collapser: Collapser | undefined;
}

function commandFor(site: Site, instance: unknown): Command | undefined {
  const { plan, options, className } = site;
  if (options === undefined) return undefined;
  const { name, body, executionType, observableClass } = plan;
  return new Command({
    name,
    className,
    options,
    body,
    executionType,
    observableClass,
    fallback: bindFallback(site, instance),
  });
}

/** A removal that says `Parent.method` means the subclasses' entries too. */
function removalNames({ type, plan }: Site, identity: Identity): readonly string[] {
  if (identity.isShared) return identity.names;
  return [identity.key, ...lineageOf(type).map((each) => `${nameOf(each)}.${plan.name}`)];
}

export function build(site: Site, instance: unknown): Binding {
  const { plan, className, label, cache } = site;
  const batch = batchPlanOf(site, instance);
  const batchCommand = batch && bind(batch, site.type, instance).command;
  if (batchCommand !== undefined) batchCommand.isBatch = true;
  const collapser = collapserFor(site);
  const command = commandFor(site, instance);
  let invoker = command ?? collapser ?? plainInvoker(plan.body);
  if (cache !== undefined) {
    const identity = (command ?? collapser)?.identity ?? new Identity(plan.name, className, undefined);
    const makeKey = bindKey(site, cache, instance);
    invoker = new Caching(invoker, { identity, makeKey, names: removalNames(site, identity) });
  }
  for (const removal of plan.removals) {
    const makeKey = removal.allEntries ? undefined : bindKey(site, removal, instance);
    invoker = new Removing(invoker, { label, commandKeys: removal.commandKey, makeKey });
  }
  return { invoker, command, collapser };
}

const bindings = new WeakMap<MethodPlan, WeakMap<object, Binding>>();

/** Throws if a method that the plan names is missing from `instance`, and then tries afresh the next time. */
export function bind(plan: MethodPlan, type: Class | undefined, instance: unknown): Binding {
  let byClass = bindings.get(plan);
  if (byClass === undefined) bindings.set(plan, (byClass = new WeakMap()));
  const owner = type?.prototype ?? plan;
  let binding = byClass.get(owner);
  if (binding !== undefined) return binding;
  const site = new Site(plan, type);
  byClass.set(owner, (binding = build(site, instance)));
  if (type !== undefined && site.defaults.isService && !plan.isStatic)
    warnOfFunctionFields(instance, type, site.defaults);
  return binding;
}

/** A class is bound once, but a method held in a field may be missing from any one of its instances. */
export function verifyNamedMethods(plan: MethodPlan, type: Class, instance: unknown): void {
  const site = new Site(plan, type);
  bindFallback(site, instance);
  batchPlanOf(site, instance);
  for (const key of [plan.cache, ...plan.removals]) if (key !== undefined) bindKey(site, key, instance);
}
