import { describe } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { slotOf } from '../model/hosts.js';
import { writtenParameters } from '../model/keys.js';
import { namingIn, Site } from '../model/site.js';
import { placeOf } from '../reading/options.js';
import { hasModifier, isAmbient } from '../reading/syntax.js';
import { batchMisfit } from '../typing/batches.js';
import { isDeferred, isNothing, isOpen, membersOf } from '../typing/shapes.js';
import { type Method, requireNamed } from './named-methods.js';

/** Decorators leave no trace in a declaration file or an interface, and a subclass may yet make a command of the method. */
function mayBeCommand(context: Context, { host, plan }: Site, name: string, { symbol }: Method): boolean {
  const reached = host.plans.get(slotOf(name, plan.isStatic));
  if (reached !== undefined && new Site(context, host, reached).isCommand) return true;
  const { info, overridden, defaults } = host;
  if (info?.descendants.length || info?.isMixin || defaults.some(({ isOpen }) => isOpen)) return true;
  const { ts } = context;
  const isOutOfSight = (node: TS.Declaration): boolean =>
    isAmbient(node) || !ts.isClassLike(node.parent) || hasModifier(context, node, ts.ModifierFlags.Abstract);
  if (symbol.declarations?.some(isOutOfSight)) return true;
  return overridden.some((other) => other.name === name && new Site(context, host, other).isCommand);
}

export function checkCollapser(context: Context, site: Site): void {
  const { report, checker } = context;
  const { collapser } = site.plan;
  if (collapser === undefined) return;
  const { fixed } = writtenParameters(context, site);
  const result = site.signatures.at(-1)!.getReturnType();
  const mayWait = (type: TS.Type): boolean =>
    isOpen(context, type) || isNothing(context, type) || isDeferred(context, type);
  if (fixed.length !== 1) {
    const message = `${site.label}: a collapser takes one parameter, but this takes ${fixed.length}.`;
    report.error('collapserMisfit', site.place, message, 'Give it one. Pass several values as one object.');
  } else if (!membersOf(result).some(mayWait)) {
    const message = `${site.label}: a collapser gives a promise or an Observable, but this returns ${checker.typeToString(result)}.`;
    report.error('collapserMisfit', site.place, message, 'Declare it to return a promise.');
  }

  const naming = namingIn([collapser], 'batchMethod');
  const method = requireNamed(context, site, naming);
  if (method === undefined) return;
  const name = naming!.name as string;
  const place = placeOf(collapser, 'batchMethod');
  if (!mayBeCommand(context, site, name, method))
    report.error(
      'batchIsNoCommand',
      place,
      `${site.label}: batchMethod names ${describe(name)}, which is no command.`,
      'Put @HystrixCommand on it.',
    );
  if (fixed.length !== 1) return;
  const misfits = method.signatures.map((batch) => batchMisfit(context, batch, fixed[0]!.type, result));
  if (misfits.includes(undefined)) return;
  const { fault, problem } = misfits[0]!;
  const cure = 'Make it take an array of the keys, and return an array or a Map with a row for each.';
  report.error(fault, place, `${site.label}: batchMethod ${describe(name)} ${problem}.`, cure);
}
