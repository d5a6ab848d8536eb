import { EventEmitter } from 'node:events';
import { type AnyFunction, isObject, PROTOCOL_METHODS } from '@hystrix-ts/core';

/** An object and its prototypes, short of those that every object or function has. */
function levelsOf(holder: unknown): object[] {
  const levels: object[] = [];
  for (let level = holder; isObject(level); level = Object.getPrototypeOf(level)) {
    const isRoot = level !== holder && Object.getPrototypeOf(level) === null && 'hasOwnProperty' in level;
    if (isRoot || level === Function.prototype) break;
    levels.push(level);
  }
  return levels;
}

function descriptorOf(holder: unknown, name: string): PropertyDescriptor | undefined {
  const declarer = levelsOf(holder).find((level) => Object.hasOwn(level, name));
  return declarer && Object.getOwnPropertyDescriptor(declarer, name);
}

export function isClassSyntax(value: unknown): boolean {
  return (
    typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false
  );
}

/** A function that can be called, as a class cannot. */
export function isCallable(value: unknown): value is AnyFunction {
  return typeof value === 'function' && !isClassSyntax(value);
}

/** The names of an object's methods, its own and inherited, without running a getter. */
export function methodNames(holder: unknown): string[] {
  const names = new Set(levelsOf(holder).flatMap((level) => Object.getOwnPropertyNames(level)));
  return [...names].filter((name) => name !== 'constructor' && isCallable(descriptorOf(holder, name)?.value));
}

/** A Proxy may make up its methods when asked, and a compiled module exports its functions through getters. */
function hasMethod(holder: object, name: string): boolean {
  const descriptor = descriptorOf(holder, name);
  if (descriptor === undefined) {
    return (
      !(typeof holder === 'function' && name in Function.prototype) && isCallable(Reflect.get(holder, name))
    );
  }
  return isCallable(isModule(holder) ? Reflect.get(holder, name) : descriptor.value);
}

function isModule(holder: object): boolean {
  return (
    '__esModule' in holder || Object.getOwnPropertyDescriptor(holder, Symbol.toStringTag)?.value === 'Module'
  );
}

/** By name, since clients override these, copy them in as a mixin, or bring an emitter of their own. */
function isEventMethod(holder: object, name: string): boolean {
  return (
    ('emit' in holder && 'on' in holder && name in EventEmitter.prototype) ||
    ('dispatchEvent' in holder && name in EventTarget.prototype)
  );
}

/** Whether a service makes a command of this member. `helpers` are the methods that only serve other commands. */
export function isServiceMethod(holder: object, name: string, helpers: readonly unknown[] = []): boolean {
  const isLeftAlone = PROTOCOL_METHODS.has(name) || helpers.includes(name) || isEventMethod(holder, name);
  return !isLeftAlone && hasMethod(holder, name);
}

export function serviceMethods(holder: object, helpers?: readonly unknown[]): string[] {
  return methodNames(holder).filter((name) => isServiceMethod(holder, name, helpers));
}
