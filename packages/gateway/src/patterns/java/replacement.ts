import { describe, didYouMean } from '@hystrix-ts/core';
import { DefinitionError } from '../../catalogue/definition-error.js';
import type { JavaRegex } from './regex.js';

/** The most that a JavaScript replacement can refer to. */
const MOST_GROUPS = 99;

function refuse(cause: string, written: string): never {
  throw new DefinitionError(`'replacement' ${cause}: ${describe(written)}.`, 'replacement');
}

function groupSource(group: number, regex: JavaRegex, written: string): string {
  if (group === 0) return '$&';
  if (group > regex.groupCount) refuse(`refers to group ${group}, which 'regexp' does not have`, written);
  if (!regex.isSteady(group)) {
    refuse(
      `refers to group ${group}, which JavaScript fills differently from Java, since it is in a look-behind or optional inside a repetition`,
      written,
    );
  }
  const place = regex.placeOf(group);
  if (place > MOST_GROUPS) refuse(`refers to a group past the first ${MOST_GROUPS}`, written);
  return `$${String(place).padStart(2, '0')}`;
}

/**
 * Java's `$1`, `${name}` and `\$` as a replacement for `String.replace`.
 * @param encode Applied to the text between the references.
 */
export function translateReplacement(
  written: string,
  regex: JavaRegex,
  encode: (text: string) => string,
): string {
  const plain = (text: string): string => encode(text).replaceAll('$', '$$$$');
  // `$\{name}` is how a file keeps Spring's placeholders away.
  return written
    .replaceAll('$\\', '$')
    .replace(
      /\$\{(\w+)\}|\$(\d+)|((?:\\[^]|[^$\\])+)|[^]/g,
      (mark, name?: string, digits?: string, text?: string) => {
        if (text !== undefined) return plain(text.replace(/\\([^])/g, '$1'));
        if (name !== undefined) {
          const group = regex.names.get(name);
          if (group !== undefined) return groupSource(group, regex, written);
          throw new DefinitionError(
            `'replacement' refers to '${name}', and 'regexp' has no group of that name.${didYouMean(name, regex.names.keys())}`,
            'replacement',
          );
        }
        if (digits === undefined)
          refuse(`has a stray '${mark}'; write '\\${mark}' for the character itself`, written);
        // Java reads as many digits as still name a group.
        let length = 1;
        while (length < digits.length && Number(digits.slice(0, length + 1)) <= regex.groupCount) length++;
        return groupSource(Number(digits.slice(0, length)), regex, written) + plain(digits.slice(length));
      },
    );
}
