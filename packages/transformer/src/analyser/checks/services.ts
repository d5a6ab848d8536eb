import { describe } from '@hystrix-ts/core';
import { type Context, suggesting } from '../context.js';
import type { Host } from '../model/hosts.js';
import { findMember, methodsOf } from '../model/members.js';
import type { Site } from '../model/site.js';
import { type StandIn, standInTypeOf } from '../model/stand-ins.js';
import { placeWithin } from '../reading/syntax.js';
import { isUnset } from '../reading/values.js';
import { misfitOf } from '../typing/fit.js';
import { FALLBACK_CURES } from './fallbacks.js';
import { fallbackCalls, requireMethod } from './named-methods.js';

function checkCacheKeys(context: Context, host: Host, label: string): void {
  const options = host.info ? host.info.service : host.defaults[0];
  const functions = options?.entries.get('cacheKeys')?.value;
  if (options === undefined || functions?.kind !== 'object') return;
  for (const [name, entry] of functions.entries) {
    const place = host.info ? placeWithin(options.home, entry.name) : entry.name;
    if (!isUnset(entry.value))
      requireMethod(context, { host, label, isStatic: false }, 'cacheKeys', name, place);
  }
}

/** A stand-in may leave methods out, so only one that answers for none is suspect. */
function checkCoverage(
  context: Context,
  host: Host,
  label: string,
  { type, name, place }: StandIn,
  sites: readonly Site[],
): void {
  const offered = methodsOf(context, type).map((symbol) => symbol.name);
  const isUsed = offered.some((method) => findMember(context, host.type, method).kind !== 'absent');
  if (isUsed || sites.length === 0 || type.getStringIndexType()) return;
  const cure = 'Give it methods named as the commands that it answers for.';
  const names = sites.map((site) => site.name);
  const message = `${label}: ${name} has none of the service's methods, so it never answers.`;
  context.report.warn('standInGap', place, message, offered[0] ? suggesting(offered[0], names, cure) : cure);
}

/** Checks the options of `@HystrixService` or `hystrix()` against the methods that the service has. */
export function checkService(context: Context, host: Host, all: readonly Site[]): void {
  const label = typeof host.className === 'string' ? host.className : 'hystrix';
  checkCacheKeys(context, host, label);
  const standIn = standInTypeOf(context, host);
  if (standIn === undefined) return;
  const sites = all.filter((site) => site.isCommand && !site.plan.isStatic && !site.hasOwnFallback);
  if (!host.info?.descendants.length) checkCoverage(context, host, label, standIn, sites);
  for (const site of sites) {
    const member = findMember(context, standIn.type, site.name);
    if (member.kind !== 'method') continue;
    const calls = fallbackCalls(context, site).map((call) => ({ ...call, isBivariant: true }));
    const misfit = misfitOf(context, calls, member.signatures);
    if (misfit === undefined) continue;
    const message = `${site.label}: its fallback ${describe(`${standIn.name}.${site.name}`)} ${misfit.problem}.`;
    context.report[misfit.isUncertain ? 'warn' : 'error'](
      'standInMisfit',
      standIn.place,
      message,
      FALLBACK_CURES[misfit.fault],
      site.name,
    );
  }
}
