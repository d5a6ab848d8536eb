import type * as TS from 'typescript';
import { DYNAMIC } from '../context.js';
import { layerWith, nameIn, type Options, unreadOptions } from '../reading/options.js';
import type { Reader } from '../reading/reader.js';
import { isAmbient, runtimeNameOf } from '../reading/syntax.js';
import type { Value } from '../reading/value.js';
import type { Dynamic } from '../types.js';
import { shapeFrom, signatureOf } from '../typing/key-shapes.js';
import { NO_PARAMETERS } from '../typing/parameters.js';
import type { ClassInfo } from './classes.js';
import type { Command, Inventory } from './commands.js';

function functionName(reader: Reader, value: Value | undefined, unnamed: string): string | Dynamic {
  return value?.kind === 'function' ? (runtimeNameOf(reader, value.node) ?? unnamed) : DYNAMIC;
}

/** Notes a call of `defineCommand` or `defineCollapser`. */
export function addDefined(
  reader: Reader,
  api: 'defineCommand' | 'defineCollapser',
  call: TS.CallExpression,
  { commands, collapsers, cached }: Inventory,
): void {
  const name = functionName(reader, reader.values.of(call.arguments[0]), 'anonymous');
  const label =
    typeof name === 'string' && name !== 'anonymous' ? name : (runtimeNameOf(reader, call) ?? api);
  const isSpread = call.arguments.some(reader.ts.isSpreadElement);
  const options = isSpread
    ? unreadOptions(call)
    : reader.options(api, call.expression, call.arguments[1], label);
  const explicitKey = nameIn([options], api === 'defineCommand' ? 'commandKey' : 'collapserKey');
  const key = explicitKey ?? name;
  if (layerWith([options], 'cacheKey')) {
    const maker = options.entries.get('cacheKey')?.value;
    cached.push({
      label,
      names: [key],
      shape: () => shapeFrom(reader, signatureOf(reader, maker), NO_PARAMETERS),
    });
  }
  if (api === 'defineCollapser') return void collapsers.push({ label, layers: [options] });
  const hasFallback = layerWith([options], 'fallback') !== undefined;
  commands.push({
    label,
    place: call,
    class: null,
    method: null,
    layers: [options],
    key,
    isShared: explicitKey !== undefined,
    defaultGroup: key,
    fallback: hasFallback ? functionName(reader, options.entries.get('fallback')?.value, 'fallback') : null,
  });
}

/** What reaches `BaseCommand`'s constructor, from the one nearest to it among its subclasses'. */
function constructorOptions(reader: Reader, subclasses: readonly ClassInfo[], label: string): Options[] {
  const { ts } = reader;
  const constructor = subclasses
    .flatMap(({ declaration }) => declaration.members.filter(ts.isConstructorDeclaration))
    .at(-1);
  if (constructor === undefined) return [];
  const call = constructor.body?.statements
    .map((statement) => (ts.isExpressionStatement(statement) ? statement.expression : statement))
    .find(
      (node): node is TS.CallExpression =>
        ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword,
    );
  const isRead = call !== undefined && !isAmbient(constructor);
  return [
    isRead ? reader.options('BaseCommand', call, call.arguments[0], label) : unreadOptions(constructor),
  ];
}

/** How many of a class and its ancestors lie above `BaseCommand`; less than 1 if it does not extend that. */
function depthOf({ library }: Reader, { lineage }: ClassInfo): number {
  return lineage.findIndex(
    ({ name, declaration }) => name === 'BaseCommand' && library.declares(declaration),
  );
}

export const isCommandClass = (reader: Reader, info: ClassInfo): boolean => depthOf(reader, info) > 0;

/** Notes a class that extends `BaseCommand`. */
export function addCommandClass(reader: Reader, info: ClassInfo, { commands, cached }: Inventory): void {
  const { ts, checker, library } = reader;
  const label = info.name ?? 'anonymous';
  const layers = constructorOptions(reader, info.lineage.slice(0, depthOf(reader, info)), label);
  if (info.isAbstract) return;
  const hook = (name: string): TS.Symbol | undefined => {
    const symbol = checker.getDeclaredTypeOfSymbol(info.symbol).getProperty(name);
    return symbol?.declarations?.some((node) => !library.declares(node)) ? symbol : undefined;
  };
  const key = nameIn(layers, 'commandKey') ?? label;
  const fallback: Command['fallback'] = hook('getFallback') ? 'getFallback' : null;
  const place = info.declaration.name ?? info.declaration;
  commands.push({
    label,
    place,
    class: label,
    method: 'run',
    layers,
    key,
    isShared: true,
    defaultGroup: key,
    fallback,
  });
  const maker = hook('getCacheKey')?.valueDeclaration;
  if (maker === undefined) return;
  const signature = (): TS.Signature | undefined =>
    ts.isMethodDeclaration(maker) ? checker.getSignatureFromDeclaration(maker) : undefined;
  cached.push({ label, names: [key], shape: () => shapeFrom(reader, signature(), NO_PARAMETERS) });
}
