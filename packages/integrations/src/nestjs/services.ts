import { type Class, fallbackClassOf, provideFallback, verifyCommands } from '@hystrix-ts/decorators';
import { commandClassOf, Findings, isCommandClass } from '../startup/findings.js';
import { type Application, FallbackSource } from './fallback-source.js';
import type { NestModule, Wrapper } from './nest.js';

function* wrappersOf({ modules }: Application): Generator<[NestModule, Wrapper]> {
  for (const module of modules) {
    for (const group of [module.providers, module.controllers, module.injectables, module.middlewares]) {
      for (const wrapper of group.values()) yield [module, wrapper];
    }
  }
}

/** In place of a request-scoped or transient instance Nest holds a blank, whose constructor never ran. */
function instancesOf(wrapper: Wrapper): unknown[] {
  if (!wrapper.isDependencyTreeStatic()) return [];
  if (!wrapper.isTransient) return [wrapper.instance];
  return wrapper.getStaticTransientInstances().map((host) => host?.instance);
}

/** The classes with commands in one application. */
export class Services {
  private readonly sources = new Map<NestModule, Map<Class, FallbackSource>>();

  /** Other providers may call a command before `verify` has its turn, so each class gets its fallback at once. */
  constructor(private readonly application: Application) {
    for (const [module, { metatype }] of wrappersOf(application)) {
      if (isCommandClass(metatype)) this.link(metatype, metatype, module);
    }
  }

  async verify(): Promise<void> {
    const findings = new Findings();
    const linked = new Set<object>();
    const check = (subject: object, type: Class, module: NestModule): void => {
      // An alias (`useExisting`) shows the same instance again.
      if (linked.has(subject)) return;
      linked.add(subject);
      this.link(subject, type, module);
      findings.check(() => verifyCommands(subject));
    };

    const byClassFirst = [...wrappersOf(this.application)].sort(
      ([, a], [, b]) => Number(isCommandClass(b.metatype)) - Number(isCommandClass(a.metatype)),
    );
    for (const [module, wrapper] of byClassFirst) {
      const instances = instancesOf(wrapper);
      if (instances.length === 0 && isCommandClass(wrapper.metatype))
        check(wrapper.metatype, wrapper.metatype, module);
      for (const instance of instances) {
        const type = commandClassOf(instance);
        if (type !== undefined) check(instance as object, type, module);
      }
    }
    for (const byClass of this.sources.values()) {
      for (const source of byClass.values()) await source.prepare().catch((error) => findings.add(error));
    }
    findings.throwIfAny();
  }

  private link(subject: object, type: Class, module: NestModule): void {
    const fallback = fallbackClassOf(type);
    if (fallback === undefined) return;
    const byClass = this.sources.get(module) ?? new Map<Class, FallbackSource>();
    const source = byClass.get(type) ?? new FallbackSource(type, fallback, module, this.application);
    this.sources.set(module, byClass.set(type, source));
    provideFallback(subject, source.provide);
  }
}
