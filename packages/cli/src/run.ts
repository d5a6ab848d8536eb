import { createRequire } from 'node:module';
import { debuglog, inspect } from 'node:util';
import { didYouMean } from '@hystrix-ts/core';
import { readArguments } from './arguments.js';
import { helpFor, overview } from './help.js';
import { type SubcommandTable, type Terminal, UsageError } from './subcommand.js';

const FAILED = 1;
const MISUSED = 2;

/** The leading words that name a command or a group. */
function knownWords(args: readonly string[], table: SubcommandTable): string[] {
  const names = Object.keys(table).map((name) => name.split(' '));
  const words: string[] = [];
  for (const word of args) {
    if (!names.some((name) => [...words, word].every((each, at) => name[at] === each))) break;
    words.push(word);
  }
  return words;
}

function version(): string {
  // The package reaches its own manifest by its name.
  const load = createRequire(import.meta.url);
  return (load('hystrix-ts/package.json') as { version: string }).version;
}

function unknown(word: string, group: string, table: SubcommandTable): UsageError {
  if (word.startsWith('-')) return new UsageError(`Expected a command, but got the option ${word}.`);
  const prefix = group && `${group} `;
  const names = Object.keys(table).filter((name) => name.startsWith(prefix));
  const candidates = names.map((name) => prefix + name.slice(prefix.length).split(' ')[0]);
  return new UsageError(`There is no command '${prefix}${word}'.${didYouMean(prefix + word, candidates)}`);
}

async function dispatch(
  name: string,
  args: readonly string[],
  table: SubcommandTable,
  terminal: Terminal,
): Promise<number | void> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const wantsHelp = flags.includes('--help') || flags.includes('-h');
  const entry = table[name];
  if (entry !== undefined) {
    const { default: subcommand } = await entry.load();
    if (wantsHelp) return terminal.print(helpFor(name, entry.summary, subcommand));
    return subcommand.run(readArguments(args, subcommand), terminal);
  }
  const [next] = args;
  if (next === undefined) {
    terminal.printError(overview(table, name));
    return MISUSED;
  }
  if (name === '' && (next === '--version' || next === '-v')) return terminal.print(version());
  if (wantsHelp && next.startsWith('-')) return terminal.print(overview(table, name));
  throw unknown(next, name, table);
}

/** A message may quote an argument, and a misplaced argument may be a URL with a password or a token. */
function withoutSecrets(text: string): string {
  return text.replace(/\b(?:redis|amqp|http)s?:\/\/(?!user:password@)\S+/gi, (url) =>
    url.replace(/\/\/.*@/, '//***@').replace(/\?[^']+/, '?***'),
  );
}

/** Runs a command line and gives its exit code. A failure prints its message; `NODE_DEBUG=hystrix` adds the stack. */
export async function runCli(
  commandLine: readonly string[],
  table: SubcommandTable,
  terminal: Terminal,
): Promise<number> {
  const args = commandLine[0] === 'help' ? [...commandLine.slice(1), '--help'] : commandLine;
  const words = knownWords(args, table);
  try {
    return (await dispatch(words.join(' '), args.slice(words.length), table, terminal)) ?? 0;
  } catch (error) {
    const program = ['hystrix', ...words].join(' ');
    const message = error instanceof Error ? error.message : String(error);
    terminal.printError(`${program}: ${withoutSecrets(message)}`);
    debuglog('hystrix')('%s', withoutSecrets(inspect(error)));
    if (!(error instanceof UsageError)) return FAILED;
    terminal.printError(`Run '${program} --help' for usage.`);
    return MISUSED;
  }
}
