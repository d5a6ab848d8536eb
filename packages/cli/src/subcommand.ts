export interface Option {
  readonly description: string;
  /** What the help calls the option's value, such as `path`. An option without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  /** Whether it may be given more than once, for a list of values. */
  readonly multiple?: true;
}

export type Options = Readonly<Record<string, Option>>;

type ValueOf<Each> = Each extends { multiple: true }
  ? string[]
  : Each extends { value: string }
    ? string
    : boolean;

/** Each call writes one line or more, and ends the last. */
export interface Terminal {
  print(text: string): void;
  printError(text: string): void;
}

export interface Invocation<Own extends Options = Options> {
  readonly options: { readonly [Name in keyof Own]?: ValueOf<Own[Name]> };
  /** As many as `operands` allows. */
  readonly operands: readonly string[];
}

export interface Subcommand<Own extends Options = Options> {
  /** Printed under the summary in the command's own help. */
  readonly details?: string;
  /** As the help shows them: `<required>`, `[optional]`, and last perhaps `<many...>` or `[many...]`. */
  readonly operands?: readonly string[];
  readonly options?: Own;
  /** Gives the exit code, or nothing for 0. The process lives on while something, such as a server, keeps it. */
  run(invocation: Invocation<Own>, terminal: Terminal): number | void | Promise<number | void>;
}

export interface SubcommandEntry {
  readonly summary: string;
  load(): Promise<{ readonly default: Subcommand }>;
}

export type SubcommandTable = Readonly<Record<string, SubcommandEntry>>;

/** Types what `run` is given after the options that the command declares. */
export function defineSubcommand<const Own extends Options>(subcommand: Subcommand<Own>): Subcommand {
  return subcommand as Subcommand;
}

/** The command line itself is wrong: exit code 2, with a pointer to the help. */
export class UsageError extends Error {}
