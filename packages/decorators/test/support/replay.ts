import { readFileSync } from 'node:fs';
import { Hystrix, HystrixRequestContext, HystrixRuntimeException } from 'hystrix-ts';
import { isObservable, type Observable } from 'rxjs';
import { expect } from 'vitest';
import { calls, describeCall, inRequest, outcomeOf } from './harness.js';

export const RECORDED: { name: string; observed: string }[] = JSON.parse(
  readFileSync(new URL('../recorded/annotations.json', import.meta.url), 'utf8'),
);

/** Acts out one recorded case, with one `see` or `note` for each recorded line. */
export type Script = () => Promise<void>;

let lines: string[] = [];
let bodies: string[] = [];
let versions = 0;

/** Javanica's errors for a refusal, and the `failureType` that stands for each here. */
const REFUSALS = {
  'HystrixTimeoutException()': 'TIMEOUT',
  "RuntimeException('Hystrix circuit short-circuited and is OPEN')": 'SHORTCIRCUIT',
  'RejectedExecutionException()': 'REJECTED_THREAD_EXECUTION',
  "RuntimeException('could not acquire a semaphore for execution')": 'REJECTED_SEMAPHORE_EXECUTION',
};

/** Drops what is Java's alone: the label, the wording and nesting of its exceptions, and keys as text. */
function translate(line: string) {
  const plain = line
    .replace(/^.*? => (?:future )?/, '')
    .replace(/(HystrixRuntimeException\(\w+), [^;]*/g, '$1)')
    .replace(/ cacheKey='[^']*'/g, '');
  return Object.entries(REFUSALS).reduce(
    (text, [java, type]) => text.replace(`got ${java}`, `got HystrixRuntimeException(${type})`),
    plain,
  );
}

export function show(value: unknown): string {
  if (value instanceof HystrixRuntimeException) return `HystrixRuntimeException(${value.failureType})`;
  if (value instanceof Error) {
    const type = value.constructor.name;
    return type === 'HystrixDefinitionException' ? type : `${type}('${value.message}')`;
  }
  if (isObservable(value)) return 'a stream';
  if (Array.isArray(value)) return `[${value.join(', ')}]`;
  if (value === undefined) return 'normally';
  return typeof value === 'string' ? `'${value}'` : String(value);
}

/** Records that a body ran, and gives its name as a result. */
export function ran(name: string) {
  bodies.push(name);
  return name;
}

/** A body that gives v1, v2, ... */
export function nextVersion() {
  ran('body');
  return `v${++versions}`;
}

const nextLine = () => lines.shift() ?? expect.unreachable('The script has more steps than the recording');

/** Checks a recorded line that is no call. `instead` is what holds here, where we differ on purpose. */
export function note(text: string, instead?: string) {
  const recorded = nextLine();
  expect(text, recorded).toBe(instead ?? recorded);
}

/** Javanica 1.5.18 records a missing fallback as FALLBACK_FAILURE. Corrects that for the commands named. */
export function withoutFallback(...commandKeys: string[]) {
  const mislabelled = new RegExp(`\\b((?:${commandKeys.join('|')})\\[\\w+, )FALLBACK_FAILURE`, 'g');
  lines = lines.map((line) => line.replace(mislabelled, '$1FALLBACK_MISSING'));
}

function describeKeys({ commandKey, groupKey }) {
  const command = Hystrix.commands().find((it) => it.commandKey === commandKey && it.groupKey === groupKey);
  return ` group=${groupKey} pool=${command?.threadPoolKey}`;
}

const showReturned = (value) => `returned ${show(value)}`;

/** Makes a call and checks it against the next recorded line, or against `instead`. Gives the outcome. */
export async function see(call: () => unknown, instead?: string, showValue = showReturned) {
  const recorded = nextLine();
  const expected = instead ?? translate(recorded);
  const log = HystrixRequestContext.current()?.log;
  const before = (log ?? calls).length;
  bodies = [];

  const outcome = await outcomeOf(call);

  const events =
    log
      ?.slice(before)
      .map((entry) => describeCall(entry) + (expected.includes('group=') ? describeKeys(entry) : '')) ??
    calls.slice(before);
  const result = 'error' in outcome ? `threw ${show(outcome.error)}` : showValue(outcome.value);
  const details = `; ran: ${bodies.join(', ') || 'nothing'}; events: ${events.join(', ') || 'none'}`;
  expect(result + (expected.includes('; ran: ') ? details : ''), recorded).toBe(expected);
  return outcome;
}

/** As `see`, for a call whose Observable is subscribed to. */
export function seeStream(call: () => Observable<unknown>, instead?: string) {
  const signals: string[] = [];
  const listen = (end: (signal: string) => void) => {
    setTimeout(end, 2500, '(no terminal signal within 2500 ms)');
    call().subscribe({
      next: (value) => signals.push(`next ${show(value)}`),
      error: (error) => end(`error ${show(error)}`),
      complete: () => end('complete'),
    });
  };
  return see(
    () => new Promise(listen),
    instead,
    (ending) => `stream: ${[...signals, ending].join(', ')}`,
  );
}

export const DEFINITION_ERROR = 'threw HystrixDefinitionException; ran: nothing; events: none';

export async function replay(name: string, script: Script) {
  lines = RECORDED.find((recorded) => recorded.name === name)!.observed.split('\n');
  versions = 0;
  await (name.endsWith('no-request-context') ? script() : inRequest(script));
  expect(lines, 'recorded lines that the script left out').toEqual([]);
}
