import { describe } from '@hystrix-ts/core';
import { type Context, suggesting } from '../context.js';
import { type Host, labelOf } from '../model/hosts.js';
import { findMember, methodsOf } from '../model/members.js';
import type { Site } from '../model/site.js';
import { type StandIn, standInTypeOf } from '../model/stand-ins.js';
import { hasModifier, placeWithin } from '../reading/syntax.js';
import { isUnset } from '../reading/value.js';
import { misfitOf } from '../typing/fit.js';
import { FALLBACK_CURES } from './fallbacks.js';
import { fallbackCalls, requireMethod } from './named-methods.js';

function checkCacheKeys(context: Context, host: Host): void {
  const options = host.info ? host.info.service : host.defaults[0];
  const functions = options?.entries.get('cacheKeys')?.value;
  if (options === undefined || functions?.kind !== 'object') return;
  for (const [name, entry] of functions.entries) {
    const place = host.info ? placeWithin(options.home, entry.name) : entry.name;
    if (!isUnset(entry.value))
      requireMethod(context, { host, label: labelOf(host), isStatic: false }, 'cacheKeys', name, place);
  }
}

/** Whether two names differ only in case, in one letter after the first, or in the order of two neighbours. */
function isSlipFor(written: string, meant: string): boolean {
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const agreeAfter = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const isSwapped = a[at] === b[at + 1] && a[at + 1] === b[at] && agreeAfter(2, 2);
  return at > 0 && (isSwapped || agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1));
}

/** A stand-in may leave methods out and have helpers, so only a near miss or no match at all is suspect. */
function checkCoverage(
  context: Context,
  host: Host,
  { type, name, place }: StandIn,
  sites: readonly Site[],
): void {
  const { report, ts } = context;
  const offered = methodsOf(context, type);
  const spare = offered.filter((method) => findMember(context, host.type, method.name).kind === 'absent');
  const unanswered = sites
    .map((site) => site.name)
    .filter((other) => findMember(context, type, other).kind === 'absent');
  if (spare.length === offered.length && unanswered.length > 0) {
    const cure = 'Give it methods named as the commands that it answers for.';
    const message = `${labelOf(host)}: ${name} has none of the service's methods, so it never answers.`;
    return report.warn(
      'standInGap',
      place,
      message,
      spare[0] ? suggesting(spare[0].name, unanswered, cure) : cure,
    );
  }
  for (const { name: written, valueDeclaration } of spare) {
    if (
      valueDeclaration &&
      hasModifier(context, valueDeclaration, ts.ModifierFlags.NonPublicAccessibilityModifier)
    )
      continue;
    const meant = unanswered.find((other) => isSlipFor(written, other));
    if (meant === undefined) continue;
    const message = `${labelOf(host)}: the service has no ${describe(written)}, so that method of ${name} never answers.`;
    report.warn(
      'standInGap',
      place,
      message,
      suggesting(written, [meant], 'If it is a helper, make it private.'),
      written,
    );
  }
}

/** Checks the options of `@HystrixService` or `hystrix()` against the methods that the service has. */
export function checkService(context: Context, host: Host, all: readonly Site[]): void {
  checkCacheKeys(context, host);
  const standIn = standInTypeOf(context, host);
  if (standIn === undefined) return;
  const sites = all.filter((site) => site.isCommand && !site.plan.isStatic && !site.hasOwnFallback);
  if (!host.info?.descendants.length) checkCoverage(context, host, standIn, sites);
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
