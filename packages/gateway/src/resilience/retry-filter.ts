import type { BuildContext } from '../catalogue/context.js';
import { type Bound, defineFilter, optional } from '../catalogue/factory.js';
import { boolean, choice, decimal, duration, integer, list, status, text } from '../catalogue/kinds.js';
import { codeOf, isClientsFault } from '../exchange/gateway-error.js';
import { maxBufferSize } from './body-buffer.js';
import { CLASSES, javaExceptionOf } from './java-exceptions.js';
import { retryFilter } from './retry.js';

/** In the order of their statuses' first digits. */
const SERIES = ['INFORMATIONAL', 'SUCCESSFUL', 'REDIRECTION', 'CLIENT_ERROR', 'SERVER_ERROR'] as const;
const FIRST_BACKOFF = 5;
const LONGEST_TIMER = 2 ** 31 - 1;

const parameters = {
  retries: optional(integer(), 3),
  statuses: optional(list(status), []),
  methods: optional(list(text), ['GET']),
  'backoff.firstBackoff': optional(duration),
  'backoff.maxBackoff': optional(duration),
  'backoff.factor': optional(decimal(1, 1000)),
  'backoff.basedOnPreviousValue': optional(boolean),
  'jitter.randomFactor': optional(decimal(0, 1), 0),
  timeout: optional(duration, Infinity),
  series: optional(list(choice(...SERIES)), ['SERVER_ERROR']),
  exceptions: optional(list(text), [CLASSES.io[0]!, CLASSES.responseTimeout[0]]),
  maxBufferSize,
};

function backoffOf(args: Bound<typeof parameters>): (retry: number) => number {
  const isAsked = Object.entries(args).some(([name, value]) => /^backoff/.test(name) && value !== undefined);
  const first = args['backoff.firstBackoff'] ?? FIRST_BACKOFF;
  if (!isAsked || first === 0) return () => 0;
  const longest = Math.min(args['backoff.maxBackoff'] ?? Infinity, LONGEST_TIMER);
  const withinBounds = (delay: number): number => Math.min(Math.max(delay, first), longest);
  return (retry) => {
    const delay = withinBounds(first * (args['backoff.factor'] ?? 2) ** (retry - 1));
    return withinBounds(delay * (1 + args['jitter.randomFactor'] * (2 * Math.random() - 1)));
  };
}

/** An error answers to the Java classes that stand for it and for its cause, and to Node's code. */
function errorTest(names: readonly string[], context: BuildContext): (error: unknown) => boolean {
  const known = Object.values(CLASSES).flat();
  for (const name of names.filter((each) => each.includes('.') && !known.includes(each))) {
    context.warn(
      `no failure here stands for ${name}. Any of a connection's is a ${CLASSES.io[0]}.`,
      'exceptions',
    );
  }
  return (error) => {
    if (isClientsFault(error)) return false;
    const { classes, cause } = javaExceptionOf(error);
    const codes = [codeOf(error), codeOf((error as Error | undefined)?.cause)];
    return [...classes, ...(cause?.classes ?? []), ...codes].some((name) => names.includes(name));
  };
}

export const Retry = defineFilter({
  parameters,
  create(args, context) {
    const digits = args.series.map((series) => SERIES.indexOf(series) + 1);
    return retryFilter({
      retries: args.retries,
      methods: args.methods.map((method) => method.toUpperCase()),
      retriesStatus: (code) => args.statuses.includes(code) || digits.includes(Math.floor(code / 100)),
      retriesError: errorTest(args.exceptions, context),
      backoff: backoffOf(args),
      timeout: args.timeout,
      mostBuffered: args.maxBufferSize,
    });
  },
});
