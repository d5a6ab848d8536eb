import {
  ALIASES,
  formatKey,
  isLoose,
  nearestKey,
  parseKey,
  PROPERTIES,
  type PropertyKind,
  variableForm,
} from '@hystrix-ts/core';
import type { Resolver } from './placeholders.js';
import type { Environment, Property } from './property.js';
import { type ConfigWarning, type Reading, toSettings, warningFor } from './settings.js';

const ENVIRONMENT = 'environment';
const KINDS = Object.keys(PROPERTIES) as PropertyKind[];
const KIND = /^HYSTRIX_(COMMAND|THREAD_?POOL|COLLAPSER)_(.+)$/i;
/** What Kubernetes and Docker define for a service whose name begins with `hystrix`. */
const SERVICE_LINK = /_(SERVICE_HOST|SERVICE_PORT(_\w+)?|PORT(_\d+_(TCP|UDP|SCTP)(_\w+)?)?)$/;

const namesOf = (kind: PropertyKind): string[] => Object.keys(PROPERTIES[kind]);

/** Underscores stand for dots and hyphens alike, so the property is found by its letters, from the end. */
function keyOf(variable: string): string | undefined {
  const [, kindWritten, rest] =
    KIND.exec(variable === variable.toLowerCase() ? variable.toUpperCase() : variable) ?? [];
  if (kindWritten === undefined || rest === undefined) return undefined;
  const kind = variableForm(kindWritten).toLowerCase() as PropertyKind;
  const names = new Map(
    [...namesOf(kind), ...Object.keys(ALIASES[kind])].map((name) => [variableForm(name), name]),
  );
  const words = rest.split('_').filter(Boolean);
  for (let length = 1; length < words.length; length++) {
    const name = names.get(variableForm(words.slice(length).join('')));
    if (name === undefined) continue;
    const target = words
      .slice(0, length)
      .join('.')
      .replace(/^DEFAULT(?=\.|$)/i, 'default');
    const key = parseKey(formatKey({ kind, target, name }));
    return key && formatKey({ ...key, target: target.replaceAll('.', '_') });
  }
  return undefined;
}

/** Many programs have `HYSTRIX_` variables of their own, so only those that look like a key deserve a warning. */
function looksLikeKey(variable: string): boolean {
  if (SERVICE_LINK.test(variable)) return false;
  const letters = variableForm(variable);
  return KIND.test(variable) || KINDS.flatMap(namesOf).some((name) => letters.endsWith(variableForm(name)));
}

function nearestVariable(variable: string): string {
  const dotted = variable.toLowerCase().replace('thread_pool_', 'threadpool_').replaceAll('_', '.');
  return nearestKey(dotted).replaceAll('.', '_').toUpperCase();
}

/** The settings that variables make. `properties` are the files', whose placeholders may name any variable. */
export function readEnvironment(
  env: Environment,
  properties: readonly Property[],
  resolve: Resolver,
): Reading {
  const found: Property[] = [];
  const warnings: ConfigWarning[] = [];
  const isPlaceholder = (variable: string): boolean =>
    properties.some(({ value }) => value.includes(`\${${variable}`));
  for (const variable of Object.keys(env).sort()) {
    const value = String(env[variable] ?? '');
    if (value === '' || !/^hystrix[._]/i.test(variable)) continue;
    const key = /^hystrix\./i.test(variable) ? variable : keyOf(variable);
    if (key !== undefined) {
      found.push({ key, value, file: `${ENVIRONMENT} variable ${variable}` });
    } else if (looksLikeKey(variable) && !isPlaceholder(variable)) {
      warnings.push(warningFor({ key: variable, value, file: ENVIRONMENT }, nearestVariable(variable)));
    }
  }
  const reading = toSettings(found, resolve);
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

/** The files' settings under the environment's. A key in capitals takes the files' spelling, where they have one. */
export function overlay(files: Reading['settings'], environment: Reading['settings']): Reading['settings'] {
  const settings = { ...files };
  const written = Object.keys(files).map((key) => parseKey(key)!);
  for (const [key, value] of Object.entries(environment)) {
    const { kind, target, name } = parseKey(key)!;
    const alike = written.filter(
      (other) =>
        isLoose(ENVIRONMENT, target) &&
        other.kind === kind &&
        variableForm(other.target) === variableForm(target),
    );
    for (const spelled of alike.length > 0 ? alike.map((other) => formatKey({ ...other, name })) : [key]) {
      settings[spelled] = value;
    }
  }
  return settings;
}
