import { describe } from '@hystrix-ts/core';
import { argumentsOf } from '../catalogue/arguments.js';
import { DefinitionError } from '../catalogue/definition-error.js';
import { text } from '../catalogue/kinds.js';
import { type Definition, parseShortcut } from '../catalogue/notation.js';
import type { Findings } from './findings.js';
import { type Escape, IN_CODE, type Setting } from './setting.js';

/** A predicate or a filter, with where it was written. */
export interface Step {
  readonly definition: Definition | ((...args: never[]) => unknown);
  readonly setting: Setting;
}

/**
 * Spring leaves a placeholder that it cannot fill as it is, so many files write a replacement's `${name}` without
 * the backslash. One that names a group of the same filter's pattern is kept from the resolver.
 */
function groupEscape(entry: Setting): Escape {
  const written = entry.leaves.map((leaf) => leaf.written).join();
  const groups = new Set(Array.from(written.matchAll(/\(\?<(\w+)>/g), ([, name]) => name));
  return (value) =>
    value.replace(/(?<!\\)\$\{(\w+)\}/g, (whole, name) => (groups.has(name) ? `\\${whole}` : whole));
}

function refuseNameless(entry: Setting): never {
  const [{ name, written }] = entry.children as [Setting];
  if (entry.isList || (entry.at('args') ?? entry.at('name')) !== undefined) entry.refuse("has no 'name'.");
  // YAML takes `- Path: /a` and `- AddRequestHeader=A: b` for maps.
  if (name.includes('=')) entry.refuse("is read as a map, since it holds ': '. Put it in quotes.");
  entry.refuse(`has no 'name'. A shortcut is written with '=', as in ${describe(`${name}=${written}`)}.`);
}

function expandedForm(entry: Setting, findings: Findings): Definition {
  const name = entry.read('name', text) ?? refuseNameless(entry);
  const stray = entry.children.find((child) => child !== entry.at('name') && child !== entry.at('args'));
  if (stray !== undefined && entry.at('args')?.isEmpty() && entry.place !== IN_CODE)
    stray.refuse("stands beside 'args', which is empty. Indent it further.");
  findings.straysUnder(entry, ['name', 'args']);
  const args = entry.at('args')?.value(groupEscape(entry)) || {};
  if (typeof args !== 'object' || Array.isArray(args))
    entry.at('args')!.refuse("must be a map, with 'name: value' for each argument.");
  const definition = { name: name.trim(), args: args as Definition['args'] };
  try {
    argumentsOf(definition);
  } catch (error) {
    if (error instanceof DefinitionError) entry.refuse(`cannot be read: ${error.message}`);
    throw error;
  }
  return definition;
}

function stepsIn(entry: Setting, isWholeList: boolean, findings: Findings): Step[] {
  if (entry.children.length > 0) return [{ definition: expandedForm(entry, findings), setting: entry }];
  const written = entry.value(groupEscape(entry));
  if (typeof written === 'function') return [{ definition: written as Step['definition'], setting: entry }];
  if (typeof written !== 'string' || written.trim() === '')
    entry.refuse("must be a shortcut such as 'Name=value', or have 'name' and 'args'.");
  // In place of a list, Spring takes one text with commas.
  const shortcuts = isWholeList ? written.split(/,(?=\s*[A-Z]\w*=)/) : [written];
  return shortcuts.map((shortcut) => ({ definition: parseShortcut(shortcut), setting: entry }));
}

export function readSteps(list: Setting | undefined, findings: Findings): Step[] {
  const entries = findings.attempt(() => list?.items()) ?? [];
  return entries.flatMap((entry) => findings.attempt(() => stepsIn(entry, entry === list, findings)) ?? []);
}
