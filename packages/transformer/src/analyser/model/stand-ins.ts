import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { placeOf } from '../reading/options.js';
import { symbolAt } from '../reading/syntax.js';
import { isOpen, settled } from '../typing/shapes.js';
import { type Host, standInOf } from './hosts.js';

/** The object whose methods answer for a service's. */
export interface StandIn {
  readonly type: TS.Type;
  /** Its class's name, or else the option's. */
  readonly name: string;
  readonly place: TS.Node;
}

function read(context: Context, host: Host): StandIn | undefined {
  const { ts, checker } = context;
  const source = standInOf(host);
  const entry = source?.options.entries.get(source.option);
  if (source === undefined || entry === undefined) return undefined;
  const { option, options } = source;
  const variable = ts.isShorthandPropertyAssignment(entry.node.parent)
    ? symbolAt(context, entry.node)
    : undefined;
  const given = (
    variable ? checker.getTypeOfSymbol(variable) : checker.getTypeAtLocation(entry.node)
  ).getNonNullableType();
  const [maker] = option === 'fallback' ? given.getConstructSignatures() : given.getCallSignatures();
  const isRefused = option === 'fallback' ? given.getCallSignatures().length > 0 && !maker : !maker;
  const [type, ...others] = settled(context, maker?.getReturnType() ?? given);
  if (isRefused || type === undefined || others.length > 0 || isOpen(context, type)) return undefined;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return undefined;
  const symbol = type.getSymbol();
  const isClass = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Class) !== 0;
  // An interface or `object` shows only some of what the stand-in has.
  if (!isClass && type.getProperties().length === 0) return undefined;
  return { type, name: isClass ? symbol.name : option, place: placeOf(options, option) };
}

const standIns = new WeakMap<Host, StandIn | undefined>();

/** Undefined if the service has none, or if its type says too little. */
export function standInTypeOf(context: Context, host: Host): StandIn | undefined {
  if (!standIns.has(host)) standIns.set(host, read(context, host));
  return standIns.get(host);
}
