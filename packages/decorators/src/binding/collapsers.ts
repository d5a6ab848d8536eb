import { Collapser, describe } from '@hystrix-ts/core';
import type { MethodPlan } from '../plan/method-plan.js';
import { allPlans } from '../plan/plans.js';
import type { Site } from './site.js';

/** The plan of the batch method, which must be a command. An undecorated override may reach it through `super`. */
export function batchPlanOf(site: Site, instance: unknown): MethodPlan | undefined {
  const { plan, type } = site;
  if (plan.collapser === undefined) return undefined;
  const { batchMethod } = plan.collapser;
  site.method(instance, 'batchMethod', batchMethod);
  const batch = allPlans(type, plan.isStatic).find(
    (other) => other.key === batchMethod && site.of(other).options,
  );
  if (batch !== undefined) return batch;
  throw site.error(
    `batchMethod names ${describe(batchMethod)}, which is no command. Put @HystrixCommand on it.`,
  );
}

export function collapserFor(site: Site): Collapser | undefined {
  const { plan, className } = site;
  if (plan.collapser === undefined) return undefined;
  const { batchMethod, ...options } = plan.collapser;
  return new Collapser({
    name: plan.name,
    className,
    options: {
      ...options,
      executionType: plan.executionType === 'OBSERVABLE' ? 'OBSERVABLE' : 'ASYNCHRONOUS',
    },
    observableClass: plan.observableClass,
    load: (self, keys) => site.method(self, 'batchMethod', batchMethod).call(self, keys),
    loadsByCommand: true,
  });
}
