import { parseArgs } from 'node:util';
import { didYouMean } from '@hystrix-ts/core';
import { type Invocation, type Option, type Options, type Subcommand, UsageError } from './subcommand.js';

type Token = ReturnType<typeof parseArgs<{ tokens: true; strict: false }>>['tokens'][number];
type OptionToken = Extract<Token, { kind: 'option' }>;

const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

function tokensOf(args: readonly string[], declared: Options): Token[] {
  const options = Object.entries(declared).map(([name, { value, short }]) => [
    name,
    { type: value === undefined ? 'boolean' : 'string', ...(short && { short }) },
  ]);
  // Not strict, because the errors below can name the cure and Node's cannot.
  return parseArgs({ args: [...args], options: Object.fromEntries(options), strict: false, tokens: true })
    .tokens;
}

function optionFor({ name, rawName }: OptionToken, declared: Options): Option {
  if (Object.hasOwn(declared, name)) return declared[name]!;
  const known = [...Object.keys(declared), 'help'].map((each) => `--${each}`);
  const hint = rawName.startsWith('--') ? didYouMean(rawName, known) : '';
  throw new UsageError(`There is no option ${rawName}.${hint}`);
}

function valueOf({ rawName, value, inlineValue }: OptionToken, option: Option): string | true {
  if (option.value === undefined) {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return true;
  }
  if (!value || (!inlineValue && /^-[-a-z]/i.test(value)))
    throw new UsageError(`${rawName} needs a value: ${rawName} <${option.value}>`);
  return value;
}

function checkOperands(given: readonly string[], declared: readonly string[]): void {
  const missing = declared.slice(given.length).filter((operand) => operand.startsWith('<'));
  if (missing.length > 0) throw new UsageError(`Missing ${missing.join(' ')}.`);
  if (given.length > declared.length && !declared.at(-1)?.includes('...'))
    throw new UsageError(`Unexpected argument '${given[declared.length]}'.`);
}

/** Reads what follows a command's name, or throws a `UsageError`. */
export function readArguments(args: readonly string[], subcommand: Subcommand): Invocation {
  const declared = subcommand.options ?? {};
  const options: Record<string, string | true | (string | true)[]> = {};
  const operands = new Map<number, string>();
  for (const token of tokensOf(args, declared)) {
    if (token.kind === 'option-terminator') continue;
    const written = args[token.index]!;
    if (token.kind === 'positional' || NEGATIVE_NUMBER.test(written)) {
      operands.set(token.index, written);
      continue;
    }
    const option = optionFor(token, declared);
    const value = valueOf(token, option);
    const earlier = options[token.name];
    if (typeof earlier === 'string') throw new UsageError(`--${token.name} may be given only once.`);
    options[token.name] = option.multiple ? [earlier ?? [], value].flat() : value;
  }
  checkOperands([...operands.values()], subcommand.operands ?? []);
  return { options, operands: [...operands.values()] } as Invocation;
}
