import { EventEmitter } from 'node:events';
import { isObject } from '@hystrix-ts/core';

/** What these give every object is no call to a dependency. */
const PLUMBING: readonly unknown[] = [Function.prototype, EventEmitter.prototype, EventTarget.prototype];

/** The language and the frameworks call these, and expect no timeout, limit or fallback. */
const PROTOCOL_METHODS: ReadonlySet<string> = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  ...['toJSON', 'then', 'catch', 'finally'],
  ...[
    'onModuleInit',
    'onApplicationBootstrap',
    'onModuleDestroy',
    'beforeApplicationShutdown',
    'onApplicationShutdown',
  ],
]);

/** The names of an object's methods, its own and inherited, without running a getter. */
export function methodNames(holder: unknown): string[] {
  const seen = new Map<string, boolean>([['constructor', false]]);
  for (let level = holder; isObject(level); level = Object.getPrototypeOf(level)) {
    const isRoot = level !== holder && Object.getPrototypeOf(level) === null && 'hasOwnProperty' in level;
    if (isRoot || PLUMBING.includes(level)) break;
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (!seen.has(name)) seen.set(name, typeof value === 'function' && !isClassSyntax(value));
    }
  }
  return [...seen].filter(([, isMethod]) => isMethod).map(([name]) => name);
}

function isClassSyntax(value: unknown): boolean {
  return Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** The methods that a service makes into commands: all but those that only serve other commands. */
export function serviceMethods(holder: object, helpers: readonly (string | undefined)[]): string[] {
  return methodNames(holder).filter((name) => !PROTOCOL_METHODS.has(name) && !helpers.includes(name));
}
