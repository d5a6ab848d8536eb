import { iterableOf } from './iterable-shape.js';
import { isObservable, observableClassOf } from './kinds.js';
import { observableOf } from './observable-shape.js';
import type { Source } from './source.js';

/** Dresses a source as the kind of stream that a caller expects. */
export type Shape = (source: Source) => unknown;

export function shapeOf(stream: object): Shape {
  if (!isObservable(stream)) return iterableOf;
  const Observable = observableClassOf(stream);
  return (source) => observableOf(source, Observable);
}
