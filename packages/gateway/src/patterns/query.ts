import { unescape } from 'node:querystring';

/** Names and values as they were sent. A parameter without `=` has no value. */
export function parametersOf(query: string | undefined): [name: string, value: string | undefined][] {
  if (query === undefined) return [];
  return query
    .split('&')
    .filter((parameter) => parameter !== '')
    .map((parameter) => {
      const mark = parameter.indexOf('=');
      return mark < 0 ? [parameter, undefined] : [parameter.slice(0, mark), parameter.slice(mark + 1)];
    });
}

/** A malformed escape stays as it is. */
export function decodeParameter(text: string): string {
  return /[%+]/.test(text) ? unescape(text.replaceAll('+', ' ')) : text;
}

/** With all but letters, digits and `-._~` encoded. It works on bytes, so text that is not UTF-8 survives. */
export function normalizeParameter(text: string): string {
  return text.replace(/%([\da-f]{2})|[^\w.~-]/gi, (found, hex?: string) => {
    const byte = hex === undefined ? (found === '+' ? ' ' : found).charCodeAt(0) : parseInt(hex, 16);
    const character = String.fromCharCode(byte);
    return /[\w.~-]/.test(character) ? character : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  });
}

export function joinQueries(first: string | undefined, second: string): string {
  if (first === undefined || first === '') return second;
  return first.endsWith('&') ? first + second : `${first}&${second}`;
}
