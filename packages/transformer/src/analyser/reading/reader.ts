import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { Decorators } from './decorators.js';
import { Library } from './library.js';
import type { OPTION_TABLES } from './option-tables.js';
import { type Options, readOptions } from './options.js';
import { type Survey, survey } from './survey.js';
import { Evaluator } from './evaluator.js';

/** A context that can also say what the program's source means. */
export interface Reader extends Context {
  readonly library: Library;
  readonly survey: Survey;
  readonly values: Evaluator;
  readonly decorators: Decorators;
  options(
    api: keyof typeof OPTION_TABLES,
    home: TS.Node,
    argument: TS.Expression | undefined,
    owner: string,
  ): Options;
}

export function createReader(context: Context): Reader {
  const library = new Library(context);
  const found = survey(context, library);
  const values = new Evaluator(context, library, found.mutations);
  return {
    ...context,
    library,
    survey: found,
    values,
    decorators: new Decorators(context, library),
    options: (api, home, argument, owner) =>
      readOptions(context, api, home, { node: argument ?? home, value: values.of(argument) }, owner),
  };
}
