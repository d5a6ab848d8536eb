import { Caching, Command, Identity, type Invoker, plainInvoker, Removing } from '@hystrix-ts/core';
import { type Class, lineageOf, nameOf } from '../plan/classes.js';
import type { MethodPlan } from '../plan/method-plan.js';
import { bindFallback } from './fallbacks.js';
import { bindKey } from './keys.js';
import { Site } from './site.js';

/** A plan made into the engine's layers, for one class. It holds no instance. */
export interface Binding {
  readonly invoker: Invoker;
  readonly command: Command | undefined;
}

function commandFor(site: Site, instance: unknown): Command | undefined {
  const { plan, options, className } = site;
  if (options === undefined) return undefined;
  const { name, body, executionType } = plan;
  return new Command({
    name,
    className,
    options,
    body,
    executionType,
    fallback: bindFallback(site, instance),
  });
}

/** A removal that says `Parent.method` means the subclasses' entries too. */
function removalNames({ type, plan }: Site, identity: Identity): readonly string[] {
  if (identity.isShared) return identity.names;
  return [identity.key, ...lineageOf(type).map((each) => `${nameOf(each)}.${plan.name}`)];
}

function build(site: Site, instance: unknown): Binding {
  const { plan, className, label } = site;
  const command = commandFor(site, instance);
  let invoker = command ?? plainInvoker(plan.body);
  if (plan.cache !== undefined) {
    const identity = command?.identity ?? new Identity(plan.name, className, undefined);
    const makeKey = bindKey(site, plan.cache, instance);
    invoker = new Caching(invoker, { identity, makeKey, names: removalNames(site, identity) });
  }
  for (const removal of plan.removals) {
    const makeKey = removal.allEntries ? undefined : bindKey(site, removal, instance);
    invoker = new Removing(invoker, { label, commandKeys: removal.commandKey, makeKey });
  }
  return { invoker, command };
}

const bindings = new WeakMap<MethodPlan, WeakMap<object, Binding>>();

/** Throws if a method that the plan names is missing from `instance`, and then tries afresh the next time. */
export function bind(plan: MethodPlan, type: Class | undefined, instance: unknown): Binding {
  let byClass = bindings.get(plan);
  if (byClass === undefined) bindings.set(plan, (byClass = new WeakMap()));
  const owner = type?.prototype ?? plan;
  let binding = byClass.get(owner);
  if (binding === undefined) byClass.set(owner, (binding = build(new Site(plan, type), instance)));
  return binding;
}

/** A class is bound once, but a method held in a field may be missing from any one of its instances. */
export function verifyNamedMethods(plan: MethodPlan, type: Class, instance: unknown): void {
  const site = new Site(plan, type);
  bindFallback(site, instance);
  for (const key of [plan.cache, ...plan.removals]) if (key !== undefined) bindKey(site, key, instance);
}
