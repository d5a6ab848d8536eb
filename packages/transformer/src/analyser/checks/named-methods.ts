import { describe } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import { type Context, suggesting } from '../context.js';
import type { Host } from '../model/hosts.js';
import { findMember, type Member, methodsOf } from '../model/members.js';
import { holderOf, type Naming, type Site } from '../model/site.js';
import { nameIn, placeOf } from '../reading/options.js';
import type { Call } from '../typing/fit.js';
import { parametersOf } from '../typing/parameters.js';
import { deliveredBy, isOpen } from '../typing/shapes.js';

export type Method = Extract<Member, { kind: 'method' }>;

interface Seeker {
  readonly host: Host;
  readonly label: string;
  readonly isStatic: boolean;
  /** The method that has the option, which is no suggestion for it. */
  readonly ownName?: string;
}

/** Whether the gap may be filled, or will be told of, further down. Each subclass is judged in its own right. */
function isLeftToSubclasses(
  context: Context,
  { host: { info, lineage }, isStatic }: Seeker,
  name: string,
): boolean {
  const { checker } = context;
  if (lineage.some(({ hasHiddenBase }) => hasHiddenBase)) return true;
  if (info === undefined) return false;
  if (info.isMixin || (info.isAbstract && info.descendants.length > 0)) return true;
  return info.descendants.some(({ symbol }) => {
    const holder = isStatic ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol);
    return findMember(context, holder, name).kind !== 'absent';
  });
}

/** The method that an option names, at `place`. Reports it if it is missing. */
export function requireMethod(
  context: Context,
  seeker: Seeker,
  option: string,
  name: string,
  place: TS.Node,
): Method | undefined {
  const { report } = context;
  const { host, label, isStatic, ownName } = seeker;
  const holder = holderOf(context, host, isStatic);
  const member = findMember(context, holder, name);
  if (member.kind === 'method') return member;
  if (member.kind === 'unsure' || (member.kind === 'absent' && isLeftToSubclasses(context, seeker, name)))
    return undefined;
  const kind = isStatic ? 'static method' : 'method';
  const problem = member.kind === 'absent' ? `there is no such ${kind}` : 'that is not a function';
  const message = `${label}: ${option} names ${describe(name)}, but ${problem}.`;
  const others = methodsOf(context, holder)
    .map((symbol) => symbol.name)
    .filter((other) => other !== ownName);
  const isOnOtherSide =
    host.info && findMember(context, holderOf(context, host, !isStatic), name).kind === 'method';
  const cure = isOnOtherSide
    ? 'Make both methods static, or neither.'
    : suggesting(name, others, `Correct the name, or add the ${kind}.`);
  if (member.kind === 'absent' && host.info?.isAbstract && !isStatic)
    report.warn(
      'missingMethod',
      place,
      message,
      `${cure} If subclasses supply it, declare it abstract.`,
      name,
    );
  else report.error('missingMethod', place, message, cure, name);
  return undefined;
}

export function requireNamed(context: Context, site: Site, naming: Naming | undefined): Method | undefined {
  if (typeof naming?.name !== 'string') return undefined;
  const { option, name, options } = naming;
  const seeker = { host: site.host, label: site.label, isStatic: site.plan.isStatic, ownName: site.name };
  return requireMethod(context, seeker, option, name, placeOf(options, option));
}

/** How a command calls its fallback, for each of its signatures. */
export function fallbackCalls(context: Context, site: Site): Call[] {
  const executionType = nameIn([site.plan.command], 'executionType');
  const { signatures } = site;
  const results = signatures.map((signature) => signature.getReturnType());
  const overloads = results.slice(0, -1);
  return signatures.map((signature, index) => {
    // An implementation often returns `any`, but its callers were promised what the overloads say.
    const isImplementation = index > 0 && signature.declaration === site.plan.declaration;
    const isBlanket =
      isImplementation && deliveredBy(context, results[index]!).some((type) => isOpen(context, type));
    return {
      parameters: parametersOf(context, signature),
      passesError: true,
      results: isBlanket ? overloads : [results[index]!],
      canWait: executionType !== undefined && executionType !== 'SYNCHRONOUS',
    };
  });
}
