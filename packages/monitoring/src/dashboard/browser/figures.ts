import { type Count, type Kind, percentile, type Row } from '../report.js';
import { count, decimal, milliseconds, NOTHING, percent } from './format.js';

/** A number that a card shows, with its label. */
export interface Figure<Of = Row> {
  readonly label: string;
  readonly meaning: string;
  /** Names the colour of its key. */
  readonly tone?: string;
  /** Empty text hides the figure. */
  text(subject: Of): string;
}

function sumOf(label: string, tone: string, meaning: string, ...names: Count[]): Figure {
  const text = ({ counts }: Row): string => count(names.reduce((sum, name) => sum + (counts[name] ?? 0), 0));
  return { label, tone, meaning, text };
}

const SUCCESS = sumOf('Success', 'good', 'The body answered', 'success');
const FAILURE = sumOf('Failure', 'bad', 'The body threw', 'failure');
const TIMEOUT = sumOf('Timeout', 'slow', 'The body took too long', 'timeout');
const SHORT_CIRCUITED = sumOf(
  'Short-circuited',
  'cut',
  'The open circuit refused the call',
  'shortCircuited',
);
const BAD_REQUEST = sumOf(
  'Bad request',
  'plain',
  "The caller's mistake, which is not an error",
  'badRequest',
);
const FROM_CACHE = sumOf('From cache', 'cache', 'The request cache answered', 'fromCache');
const FALLBACK = sumOf('Fallback', 'saved', 'The fallback answered instead', 'fallbackSuccess');
const THROWN = sumOf('Thrown', 'bad', 'The caller got an error', 'thrown');
const RUNNING = sumOf('Running', 'plain', 'Calls under way at this moment', 'running');
const MOST_RUNNING = sumOf('Most running', 'plain', "Each instance's peak, added up", 'mostRunning');

const POOL = [
  sumOf('Executed', 'good', 'Calls that got a slot', 'executed'),
  sumOf('Rejected', 'full', 'Calls for which there was no room', 'poolRejected'),
  sumOf('Queued', 'slow', 'Calls that wait for a slot at this moment', 'queued'),
  RUNNING,
  MOST_RUNNING,
  sumOf('Size', 'plain', 'Slots', 'capacity'),
];

const COLLAPSER = [
  sumOf('Requests', 'good', 'Calls that joined a batch', 'batched'),
  FROM_CACHE,
  sumOf('Batches', 'saved', 'Batches sent', 'batches'),
];

/** In two columns, the left one first. */
export const COUNTS: Readonly<Record<Kind, readonly Figure[]>> = {
  command: [
    SUCCESS,
    FAILURE,
    TIMEOUT,
    sumOf('Rejected', 'full', 'The pool or the semaphore was full', 'poolRejected', 'semaphoreRejected'),
    SHORT_CIRCUITED,
    FALLBACK,
    THROWN,
    BAD_REQUEST,
    FROM_CACHE,
    RUNNING,
  ],
  pool: POOL,
  collapser: COLLAPSER,
};

export const ALL_COUNTS: typeof COUNTS = {
  ...COUNTS,
  command: [
    SUCCESS,
    FAILURE,
    TIMEOUT,
    sumOf('Pool rejected', 'full', 'The pool was full', 'poolRejected'),
    sumOf('Semaphore rejected', 'full', 'The semaphore was full', 'semaphoreRejected'),
    SHORT_CIRCUITED,
    BAD_REQUEST,
    sumOf('Cancelled', 'plain', 'The caller gave up', 'cancelled'),
    FROM_CACHE,
    FALLBACK,
    sumOf('Fallback failed', 'bad', 'The fallback threw too', 'fallbackFailure'),
    sumOf('Fallback rejected', 'full', 'The fallback was over its limit', 'fallbackRejection'),
    sumOf('Fallback missing', 'bad', 'There is no fallback', 'fallbackMissing'),
    THROWN,
    sumOf('Collapsed', 'plain', 'Requests that its batches served', 'collapsed'),
    RUNNING,
    MOST_RUNNING,
  ],
};

const RATE: Figure = {
  label: 'calls/s',
  meaning: 'Calls a second, without cache hits',
  text: ({ rate }) => decimal(rate),
};

function errorRate(label: string, meaning: string): Figure {
  return { label, meaning, tone: 'errors', text: (row) => percent(row.errorRate) };
}

/** The error rate leaves these out, and so can look harmless while a circuit is open. */
const CUT_OFF: Figure = {
  label: 'cut off',
  meaning: 'The share that the open circuit refused',
  tone: 'errors',
  text({ counts: { shortCircuited = 0, success = 0, failure = 0, timeout = 0, ...others } }) {
    const rejected = (others.poolRejected ?? 0) + (others.semaphoreRejected ?? 0);
    const all = shortCircuited + success + failure + timeout + rejected;
    return shortCircuited > 0 ? percent((100 * shortCircuited) / all) : '';
  },
};

export const HEADLINES: typeof COUNTS = {
  command: [
    RATE,
    errorRate('errors', 'Failures, timeouts and rejections, of the calls that the circuit let through'),
    CUT_OFF,
  ],
  pool: [RATE, errorRate('rejected', 'Of the calls that asked for a slot')],
  collapser: [RATE],
};

/** A latency or a batch size, as the row's kind has it. */
export function spreadText({ kind, percentiles }: Row, value: number | null): string {
  if (value === null || percentiles.length === 0) return NOTHING;
  return kind === 'command' ? milliseconds(value) : decimal(value);
}

function spreadOf(what: string): Figure[] {
  const atPercentile = (which: 50 | 90 | 99): Figure => ({
    label: `p${which}`,
    meaning: `The ${which}th percentile of ${what}`,
    text: (row) => spreadText(row, percentile(row.percentiles, which)),
  });
  const mean = { label: 'mean', meaning: `The mean ${what}`, text: (row: Row) => spreadText(row, row.mean) };
  return [mean, atPercentile(50), atPercentile(90), atPercentile(99)];
}

export const SPREADS: typeof COUNTS = {
  command: spreadOf('latency'),
  pool: [],
  collapser: spreadOf('batch size').map((figure) => ({ ...figure, label: `${figure.label} batch` })),
};
