import { describe } from '@hystrix-ts/core';
import type { Context } from '../context.js';
import { type Host, labelOf, slotOf, standInOf } from '../model/hosts.js';
import { findMember } from '../model/members.js';
import { holderOf, namingIn, type Site } from '../model/site.js';
import { standInTypeOf } from '../model/stand-ins.js';
import { placeOf } from '../reading/options.js';
import { type Call, canBeError, misfitOf } from '../typing/fit.js';
import { NO_PARAMETERS, parametersOf } from '../typing/parameters.js';
import type { Misfit } from '../typing/results.js';
import { checkCycles } from './cycles.js';
import { fallbackCalls, type Method, requireMethod, requireNamed } from './named-methods.js';

export const FALLBACK_CURES: Record<Misfit['fault'], string> = {
  parameterMisfit: "Give it the command's parameters, and then optionally the error.",
  resultMisfit: 'Make it return what the command returns.',
  asynchronousFallback: 'Make the command async, or the fallback synchronous.',
};

const DEFAULT_CURES = { ...FALLBACK_CURES, parameterMisfit: 'Give it no parameter, or only the error.' };

/** A command that is another's fallback may end in the error, and its own fallback gets the newer one there. */
function withoutError(context: Context, call: Call, method: Method): Call[] {
  const { fixed, rest } = call.parameters;
  const last = fixed.at(-1);
  const isMirrored = method.signatures.some(
    (each) => parametersOf(context, each).fixed.length === fixed.length,
  );
  if (rest || !last || !isMirrored || !canBeError(context, last.type)) return [];
  return [{ ...call, parameters: { fixed: fixed.slice(0, -1), rest } }];
}

/** The class's default never runs for a method that the stand-in has. */
function mayHaveStandIn(context: Context, site: Site): boolean {
  if (site.plan.isStatic || standInOf(site.host) === undefined) return false;
  const standIn = standInTypeOf(context, site.host);
  return standIn === undefined || findMember(context, standIn.type, site.name).kind !== 'absent';
}

function checkFallback(context: Context, site: Site, isFallback: boolean): void {
  const { fallback, hasOwnFallback } = site;
  if (fallback?.option === 'fallbackMethod')
    requireNamed(context, site, namingIn([site.plan.command], 'defaultFallback'));
  const method = requireNamed(context, site, fallback);
  if (fallback === undefined || method === undefined || (!hasOwnFallback && mayHaveStandIn(context, site)))
    return;
  const { option, name, options } = fallback;
  const isDefault = option === 'defaultFallback';
  const calls = fallbackCalls(context, site).flatMap((call) =>
    isDefault
      ? [{ ...call, parameters: NO_PARAMETERS }]
      : [call, ...(isFallback ? withoutError(context, call, method) : [])],
  );
  const misfit = misfitOf(context, calls, method.signatures);
  if (misfit === undefined) return;
  const { fault, problem, isUncertain } = misfit;
  const severity = isUncertain ? 'warn' : 'error';
  const message = `${site.label}: ${option} ${describe(name)} ${problem}.`;
  const cure = (isDefault ? DEFAULT_CURES : FALLBACK_CURES)[fault];
  if (hasOwnFallback || fault === 'parameterMisfit')
    context.report[severity](fault, placeOf(options, option), message, cure);
  else
    context.report[severity](
      fault,
      site.place,
      message,
      `${cure} Or give this command a fallbackMethod of its own.`,
      site.name,
    );
}

/** A class's default fallback must exist even while no command relies on it. It may be static. */
function checkClassDefault(context: Context, host: Host): void {
  const naming = namingIn(host.defaults, 'defaultFallback');
  if (typeof naming?.name !== 'string') return;
  const { option, name, options } = naming;
  const has = (isStatic: boolean): boolean =>
    findMember(context, holderOf(context, host, isStatic), name).kind !== 'absent';
  const label = labelOf(host);
  const place = placeOf(options, option);
  const method = requireMethod(
    context,
    { host, label, isStatic: !has(false) && has(true) },
    option,
    name,
    place,
  );
  const misfit =
    method && misfitOf(context, [{ parameters: NO_PARAMETERS, passesError: true }], method.signatures);
  if (misfit)
    context.report.error(
      misfit.fault,
      place,
      `${label}: ${option} ${describe(name)} ${misfit.problem}.`,
      DEFAULT_CURES[misfit.fault],
    );
}

export function checkFallbacks(context: Context, host: Host, sites: ReadonlyMap<unknown, Site>): void {
  const next = new Map<Site, Site>();
  for (const site of sites.values()) {
    const name = site.fallback?.name;
    const target = typeof name === 'string' ? sites.get(slotOf(name, site.plan.isStatic)) : undefined;
    if (target !== undefined) next.set(site, target);
  }
  const targets = new Set(next.values());
  checkClassDefault(context, host);
  for (const site of sites.values()) checkFallback(context, site, targets.has(site));
  checkCycles(context, next);
}
