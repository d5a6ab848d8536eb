import { describe } from '@hystrix-ts/core';
import { DefinitionError } from '../catalogue/definition-error.js';
import { closingBrace } from './braces.js';
import { quote } from './java/cursor.js';
import { JavaRegex } from './java/regex.js';

/** Variables' names and values in turn. */
export type Captures = string[];

/** One segment of a path, or one label of a host. */
export interface SegmentPattern {
  /** The only text that matches, if there is just one. */
  readonly literal?: string;
  readonly variables: readonly string[];
  matches(text: string, captures: Captures): boolean;
}

export const VARIABLE_NAME = /^[\p{L}_$][\p{L}\p{N}_$-]*$/u;

/** What stands between two wildcards, as a Java regular expression, and the wildcard before it. */
interface Stretch {
  readonly wildcardName: string | undefined;
  source: string;
  readonly variables: string[];
}

export function refusePattern(cause: string, pattern: string): never {
  throw new DefinitionError(`has ${cause}: ${describe(pattern)}.`);
}

function readVariable(inside: string, pattern: string): [name: string, constraint: string | undefined] {
  const [, name = '', constraint] = /^([^:]*)(?::([^]*))?$/.exec(inside)!;
  if (name.startsWith('*')) refusePattern(`{${name}} where it is not a path's whole last segment`, pattern);
  if (!VARIABLE_NAME.test(name)) refusePattern(`${describe(name)} for a variable's name`, pattern);
  if (constraint === '') refusePattern(`no regular expression after '{${name}:'`, pattern);
  return [name, constraint];
}

function stretchesOf(segment: string, pattern: string): Stretch[] {
  const stretches: Stretch[] = [{ wildcardName: undefined, source: '', variables: [] }];
  const startStretch = (wildcardName?: string): void =>
    void stretches.push({ wildcardName, source: '', variables: [] });
  for (let index = 0; index < segment.length;) {
    const stretch = stretches.at(-1)!;
    const character = String.fromCodePoint(segment.codePointAt(index)!);
    let end = index + character.length;
    if (character === '*') startStretch();
    else if (character === '}') refusePattern("a '}' that closes nothing", pattern);
    else if (character !== '{') stretch.source += character === '?' ? '.' : quote(character);
    else {
      end = 1 + (closingBrace(segment, index) ?? refusePattern("a '{' that is not closed", pattern));
      const [name, constraint] = readVariable(segment.slice(index + 1, end - 1), pattern);
      if (constraint === undefined) startStretch(name);
      else {
        // Alone first, so that a fault is shown as it was written.
        const { written } = new JavaRegex(constraint);
        stretch.source += `(?<variable${stretch.variables.push(name)}>${written})`;
      }
    }
    index = end;
  }
  return stretches;
}

/**
 * One regular expression for `{a}-{b}-{c}.x` would take cubic time to refuse a row of dashes. Placing each
 * stretch as far right as it goes, from the last to the first, finds the same greedy match in one pass.
 */
function wildcardMatcher(stretches: readonly Stretch[]): SegmentPattern['matches'] {
  const steps = stretches.map(({ wildcardName, source, variables }, index) => {
    const regex = new JavaRegex(`(?s)${source}${index === stretches.length - 1 ? '\\z' : ''}`);
    const places = variables.map((_, each) => regex.placeOf(regex.names.get(`variable${each + 1}`)!));
    return { wildcardName, variables, places, sticky: regex.matchingInPlace() };
  });
  return (text, captures) => {
    let rest = text;
    for (let index = steps.length - 1; index >= 0; index--) {
      const { variables, places, sticky } = steps[index]!;
      const match = lastMatch(sticky, rest, index === 0 ? 0 : rest.length);
      if (match === null) return false;
      variables.forEach((name, each) => captures.push(name, match[places[each]!]!));
      const following = steps[index + 1]?.wildcardName;
      if (following !== undefined) captures.push(following, rest.slice(match.index + match[0].length));
      rest = rest.slice(0, match.index);
    }
    return true;
  };
}

function lastMatch(sticky: RegExp, text: string, latestStart: number): RegExpExecArray | null {
  for (let start = latestStart; start >= 0; start--) {
    const isWithinCharacter = start > 0 && text.codePointAt(start - 1)! > 0xffff;
    sticky.lastIndex = start;
    const match = isWithinCharacter ? null : sticky.exec(text);
    if (match !== null) return match;
  }
  return null;
}

function wholeVariable([name, constraint]: ReturnType<typeof readVariable>): SegmentPattern {
  const regex =
    constraint === undefined
      ? undefined
      : new JavaRegex(`(?s)${new JavaRegex(constraint).written}`).matchingWhole();
  return {
    variables: [name],
    matches(text, captures) {
      captures.push(name, text);
      return regex === undefined || regex.test(text);
    },
  };
}

/** @param pattern What `segment` is a part of, for messages. */
export function parseSegment(segment: string, pattern: string): SegmentPattern {
  if (!/[*?{}]/.test(segment))
    return { literal: segment, variables: [], matches: (text) => text === segment };
  if (segment === '*') return { variables: [], matches: () => true };
  if (segment.startsWith('{') && closingBrace(segment, 0) === segment.length - 1) {
    return wholeVariable(readVariable(segment.slice(1, -1), pattern));
  }
  const stretches = stretchesOf(segment, pattern);
  return {
    variables: stretches.flatMap(({ wildcardName, variables }) => [wildcardName ?? [], variables].flat()),
    matches: wildcardMatcher(stretches),
  };
}

export function refuseRepeatedNames(names: readonly string[], pattern: string): void {
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) refusePattern(`the variable '${repeated}' twice`, pattern);
}
