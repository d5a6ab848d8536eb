import { describe, isObject } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import { LIMITS } from '../limits.js';
import type { Property } from '../sources/property.js';

interface PropertySource {
  readonly name: string;
  readonly source: Readonly<Record<string, unknown>>;
}

function isPropertySource(value: unknown): value is PropertySource {
  const { name, source } = (value ?? {}) as Record<string, unknown>;
  return typeof name === 'string' && isObject(source) && !Array.isArray(source);
}

/** The parser's own error is dropped, since it quotes the text around the fault. */
function propertySourcesIn(text: string): PropertySource[] | undefined {
  try {
    const { propertySources } = JSON.parse(text) as Record<string, unknown>;
    return Array.isArray(propertySources) && propertySources.every(isPropertySource)
      ? propertySources
      : undefined;
  } catch {
    return undefined;
  }
}

/** The server names a source after its repository's URL, which may hold a password or token. */
function withoutSecrets(name: string): string {
  const start = name.indexOf('://') + '://'.length;
  const bare = name.includes('://') ? name.slice(0, start) + name.slice(start).replace(/^.*@/s, '') : name;
  return bare
    .replace(/\?\S*/g, '')
    .replace(/\p{Cc}/gu, ' ')
    .slice(0, LIMITS.keyLength);
}

function textOf(value: unknown): string {
  if (isObject(value)) return Array.isArray(value) ? '[...]' : '{...}';
  return String((value as string | number | boolean | null) ?? '');
}

/** The second version of the format wraps a value as `{ value, origin: 'line:column' }`. */
function propertyOf(key: string, written: unknown, file: string): Property {
  // The server renames a key whose value it cannot decrypt, which must not pass for a removal.
  if (/^invalid\.hystrix\./i.test(key))
    throw new HystrixConfigException(
      `The config server could not decrypt ${describe(key.slice('invalid.'.length))}.`,
      { file },
    );
  if (!isObject(written) || !('origin' in written)) return { key, value: textOf(written), file };
  const { value, origin } = written as Record<string, unknown>;
  const line = /(?<!\d)(\d+):\d+$/.exec(textOf(origin))?.[1];
  return { key, value: textOf(value), file, line: line === undefined ? undefined : Number(line) };
}

/** The properties in a server's answer, weakest first. The server lists its sources strongest first. */
export function propertiesIn(text: string, file: string): Property[] {
  const refuse = (fault: string): never => {
    throw new HystrixConfigException(`The config server's answer ${fault}.`, { file });
  };
  const sources =
    propertySourcesIn(text) ?? refuse("is not JSON with a list of propertySources. Check the URL's path");
  const keys = sources.flatMap(({ source }) => Object.keys(source));
  if (keys.length > LIMITS.keys) refuse(`has more than ${LIMITS.keys} keys`);
  if (keys.some((key) => key.length > LIMITS.keyLength))
    refuse(`has a key longer than ${LIMITS.keyLength} characters`);
  return sources.toReversed().flatMap(({ name, source }) => {
    const origin = withoutSecrets(name);
    return Object.entries(source).map(([key, written]) => propertyOf(key, written, origin));
  });
}
