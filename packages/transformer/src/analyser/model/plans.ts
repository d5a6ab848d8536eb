import type * as TS from 'typescript';
import type { Use } from '../reading/decorators.js';
import { type Options, unreadOptions } from '../reading/options.js';
import type { Reader } from '../reading/reader.js';
import { hasModifier } from '../reading/syntax.js';
import type { Value } from '../reading/value.js';
import type { DecoratorName } from '../types.js';

export interface KeyParameter {
  readonly position: number;
  readonly use: Use;
  readonly path: Value;
}

/** All that our decorators say of one method. */
export interface Plan {
  readonly declaration: TS.NamedDeclaration;
  readonly name: string | undefined;
  readonly isStatic: boolean;
  readonly decorators: DecoratorName[];
  readonly hidden: readonly DecoratorName[];
  readonly keyParameters: KeyParameter[];
  readonly removals: Options[];
  command?: Options;
  collapser?: Options;
  cache?: Options;
}

export function blankPlan(declaration: TS.NamedDeclaration, name: string | undefined): Plan {
  return { declaration, name, isStatic: false, decorators: [], hidden: [], keyParameters: [], removals: [] };
}

export function reportMisplaced({ report }: Reader, { name, decorator }: Use, owner: string): void {
  const isForClass = name === 'DefaultProperties' || name === 'HystrixService';
  const home = name === 'CacheKey' ? "a method's parameter" : isForClass ? 'a class' : 'a method';
  const cure =
    home === 'a method' ? 'Move it. A field that holds a function can use defineCommand().' : 'Move it.';
  report.error('misplacedDecorator', decorator, `${owner}: @${name} belongs on ${home}.`, cure);
}

function reportRepeated({ report }: Reader, { name, decorator }: Use, owner: string): void {
  const cure =
    name === 'CacheKey' ? 'For a key of several properties, use the cacheKey option.' : 'Merge the two.';
  report.error('conflict', decorator, `${owner}: @${name} appears twice.`, cure);
}

function addUse(reader: Reader, plan: Plan, use: Use, owner: string): void {
  const { name, decorator, argument } = use;
  if (name === 'CacheKey' || name === 'DefaultProperties' || name === 'HystrixService')
    return reportMisplaced(reader, use, owner);
  const options = reader.options(name, decorator, argument, owner);
  if (name !== 'CacheRemove' && plan.decorators.includes(name)) return reportRepeated(reader, use, owner);
  plan.decorators.push(name);
  if (name === 'HystrixCommand') plan.command = options;
  else if (name === 'HystrixCollapser') plan.collapser = options;
  else if (name === 'CacheResult') plan.cache = options;
  else plan.removals.push(options);
}

/** The plan of a class's member, if that is a method with any of our decorators. */
export function readPlan(reader: Reader, member: TS.ClassElement, className: string): Plan | undefined {
  const { ts, decorators, values, report } = reader;
  const { uses, hidden: hiddenOnMethod } = decorators.on(member);
  const parameters = (ts.isFunctionLike(member) ? member.parameters : [])
    .filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this')
    .map((parameter) => decorators.on(parameter));
  const marks = parameters.flatMap((parameter, position) => parameter.uses.map((use) => ({ position, use })));
  const hidden = [...hiddenOnMethod, ...parameters.flatMap((parameter) => parameter.hidden)];
  if (uses.length + hidden.length + marks.length === 0) return undefined;

  const name = member.name && values.nameOf(member.name);
  const owner = `${className}.${name ?? member.name?.getText() ?? 'constructor'}`;
  if (!ts.isMethodDeclaration(member)) {
    for (const use of [...uses, ...marks.map((mark) => mark.use)]) reportMisplaced(reader, use, owner);
    return undefined;
  }
  const isStatic = hasModifier(reader, member, ts.ModifierFlags.Static);
  const plan: Plan = { ...blankPlan(member, name), isStatic, hidden };
  for (const use of uses) addUse(reader, plan, use, owner);
  for (const { position, use } of marks) {
    if (use.name !== 'CacheKey') reportMisplaced(reader, use, owner);
    else if (plan.keyParameters.at(-1)?.position === position) reportRepeated(reader, use, owner);
    else plan.keyParameters.push({ position, use, path: values.of(use.argument) });
  }
  if (plan.keyParameters.length > 0) plan.decorators.push('CacheKey');
  if (plan.command && plan.collapser) {
    const message = `${owner}: a method cannot have both @HystrixCommand and @HystrixCollapser.`;
    report.error('conflict', plan.command.home, message, 'Put @HystrixCommand on the batch method.');
  }
  if (hidden.includes('HystrixCommand') && !plan.collapser) plan.command ??= unreadOptions(member.name);
  if (hidden.includes('CacheResult')) plan.cache ??= unreadOptions(member.name);
  return plan;
}
