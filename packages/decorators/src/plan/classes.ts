import { refineOptions, writtenName } from '@hystrix-ts/core';
import type { ClassOptions } from './options.js';

export interface Class {
  readonly name: string;
  readonly prototype: object;
}

export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && typeof value.prototype === 'object' && value.prototype !== null;
}

/** The class and its ancestors, the class first. */
export function lineageOf(type: Class | undefined): Class[] {
  const lineage: Class[] = [];
  let prototype: object | null = type?.prototype ?? null;
  for (; prototype !== null; prototype = Object.getPrototypeOf(prototype) as object | null) {
    const constructor: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    if (isClass(constructor) && Object.getPrototypeOf(prototype) !== null) lineage.push(constructor);
  }
  return lineage;
}

/** A mixin or a class decorator often makes a nameless subclass, which goes by its parent's name. */
export function nameOf(type: Class | undefined): string | undefined {
  return lineageOf(type)
    .map((each) => writtenName(each) ?? each.name)
    .find((name) => typeof name === 'string' && name !== '');
}

/** By prototype, which outlasts a foreign class decorator that swaps the constructor. */
const defaults = new WeakMap<object, ClassOptions>();

export function addDefaults(type: Class, options: ClassOptions): void {
  defaults.set(type.prototype, refineOptions(defaults.get(type.prototype) ?? {}, options));
}

export function defaultsOf(type: Class | undefined): ClassOptions {
  return lineageOf(type).reduceRight<ClassOptions>(
    (inherited, { prototype }) => refineOptions(inherited, defaults.get(prototype) ?? {}),
    {},
  );
}
