import type { AnyFunction } from '@hystrix-ts/core';
import type { Answers, HasRows, Takes, TakesNewerError, TakesWithError } from './fit.js';
import type { MethodOf, Signature, SignatureOf, Unsure } from './members.js';

/** For each option that names a method, what is wrong with the method `Named`, or `never`. A new option adds a row. */
interface Misfits<Named, Result, Decorated extends Signature> {
  fallbackMethod: true extends
    TakesWithError<Named, Decorated['parameters']> | TakesNewerError<Named, Decorated['parameters']>
    ? ResultMisfit<Result, Decorated['result']>
    : 'must take the parameters of the command, and may take the error after them';
  defaultFallback: TakesWithError<Named, []> extends true
    ? ResultMisfit<Result, Decorated['result']>
    : 'must take no parameter, or only the error';
  cacheKeyMethod: Takes<Named, Decorated['parameters']> extends true
    ? never
    : 'must take the parameters of the decorated method';
  batchMethod: Takes<Named, [Decorated['parameters'][0][]]> extends true
    ? HasRows<Result, Decorated['result']> extends true
      ? never
      : 'must return an array or a Map of what the collapser returns'
    : 'must take an array of what the collapser takes';
}

type ResultMisfit<Given, Wanted> =
  Answers<Given, Wanted> extends true
    ? never
    : Answers<Given, Wanted> extends 'too late'
      ? 'returns a promise, but the command is synchronous'
      : 'must return what the command returns';

type NamingOption = keyof Misfits<unknown, unknown, Signature>;

/** The method names in a decorator's options. */
export type MethodNames = { [Option in NamingOption]?: string };

type Misfit<Option extends NamingOption, Named, Decorated> = [Named] extends [Unsure]
  ? never
  : [Named] extends ['absent' | 'no function']
    ? 'is not a method of this class'
    : [SignatureOf<Named>, Decorated] extends [infer Own extends Signature, infer Other extends Signature]
      ? Misfits<Named, Own['result'], Other>[Option]
      : never;

type Problem<Option extends NamingOption, Name, Host, Decorated> = Name extends string
  ? `${Option} '${Name}' ${Misfit<Option, MethodOf<Host, Name>, Decorated>}`
  : never;

/** A message for each of `Names` that is missing from `Host` or does not fit `Method`; `never` if all is well. */
export type MethodProblem<Host, Method, Names extends MethodNames> = {
  [Option in keyof Names & NamingOption]: Problem<Option, Names[Option], Host, SignatureOf<Method>>;
}[keyof Names & NamingOption];

/** A class's default fallback serves commands with any result, so only its name and parameters are checked. */
type DefaultProblem<Host, Name> = Problem<'defaultFallback', Name, Host, { parameters: []; result: unknown }>;

/** What is wrong with a class's default fallback, which may be an instance method or a static one. */
type ClassDefaultProblem<Class extends { prototype: unknown }, Name> = [DefaultProblem<Class, Name>] extends [
  never,
]
  ? never
  : DefaultProblem<Class['prototype'], Name>;

/** What is wrong with `Given` as the fallback or key function of the method `Served`. */
type ServingMisfit<Option extends NamingOption, Given, Served> = [Given] extends [AnyFunction]
  ? Misfit<Option, Given, SignatureOf<Served>>
  : never;

/** A stand-in may have members that its service lacks, and lack some that the service has. */
type StandInProblem<Host, StandIn> = {
  [
    Name in keyof StandIn & string
  ]: `the fallback's '${Name}' ${ServingMisfit<'fallbackMethod', StandIn[Name], MethodOf<Host, Name>>}`;
}[keyof StandIn & string];

type CacheKeysProblem<Host, Keys> = {
  [Name in keyof Keys & string]: `cacheKeys '${Name}' ${MethodOf<Host, Name> extends 'absent' | 'no function'
    ? 'is not a method of this class'
    : ServingMisfit<'cacheKeyMethod', Keys[Name], MethodOf<Host, Name>>}`;
}[keyof Keys & string];

/** A message for each thing in a class decorator's options that does not fit the class; `never` if all is well. */
export type ClassProblem<Class extends { prototype: unknown }, Default, StandIn, Keys> =
  | ClassDefaultProblem<Class, Default>
  | StandInProblem<Class['prototype'], StandIn>
  | CacheKeysProblem<Class['prototype'], Keys>;
