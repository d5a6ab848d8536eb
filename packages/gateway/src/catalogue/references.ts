import { didYouMeanIfClose } from '@hystrix-ts/core';
import { DefinitionError } from './definition-error.js';
import type { Kind } from './factory.js';
import { refuse } from './kinds.js';
import type { Supplied } from './supplied.js';

type Member<Group extends keyof Supplied> = NonNullable<Supplied[Group]>[keyof NonNullable<Supplied[Group]>];

/** A function, or the name of one in the extensions: `#{@name}`, as Spring refers to a bean, or `name`. */
export function reference<Group extends 'keyResolvers' | 'bodyRewriters'>(
  group: Group,
  builtIn: Readonly<Record<string, Member<Group>>> = {},
): Kind<Member<Group>, Member<Group> | string> {
  return {
    read(written, { supplied }) {
      if (typeof written === 'function') return written as Member<Group>;
      const name = typeof written === 'string' ? referredName(written) : undefined;
      if (name === undefined) refuse("a function or a reference such as '#{@name}'", written);
      const known = { ...builtIn, ...supplied[group] } as Record<string, Member<Group>>;
      if (Object.hasOwn(known, name)) return known[name]!;
      throw new DefinitionError(
        `refers to '${name}', which is not among the extensions' ${group}.` +
          (didYouMeanIfClose(name, Object.keys(known)) || ' Supply it in code, or with --extensions.'),
      );
    },
  };
}

export function referredName(written: string): string | undefined {
  const [, bean, bare] = /^(?:#\{\s*@?([\w$.-]+)\s*\}|([\w$.-]+))$/.exec(written.trim()) ?? [];
  return bean ?? bare;
}
