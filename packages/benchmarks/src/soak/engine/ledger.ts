import { type CommandEvent, Hystrix, type HystrixEvent } from 'hystrix-ts';

const OUTCOMES: readonly HystrixEvent[] = [
  'SUCCESS',
  'FAILURE',
  'TIMEOUT',
  'BAD_REQUEST',
  'SHORT_CIRCUITED',
  'THREAD_POOL_REJECTED',
  'SEMAPHORE_REJECTED',
  'CANCELLED',
];
const FALLBACK_OUTCOMES: readonly HystrixEvent[] = [
  'FALLBACK_SUCCESS',
  'FALLBACK_FAILURE',
  'FALLBACK_REJECTION',
  'FALLBACK_MISSING',
];
/** The events that the engine counts once for a call. */
export const COUNTED: readonly HystrixEvent[] = [...OUTCOMES, ...FALLBACK_OUTCOMES, 'RESPONSE_FROM_CACHE'];

function increase<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** What a listener has heard, to hold against the callers' counts and the engine's. */
export class Ledger {
  readonly answers = new Map<string, number>();
  readonly events = new Map<HystrixEvent, number>();
  /** Each distinct list of events of a call that ran. */
  private readonly stories = new Set<readonly HystrixEvent[]>();
  circuitChanges = 0;

  constructor() {
    Hystrix.on('command', (event) => this.hear(event));
    Hystrix.on('circuit', () => this.circuitChanges++);
  }

  /** Those with no outcome, or with two. A subscriber may still leave a fallback's stream. */
  impossibleStories(): string[] {
    const isPossible = (story: readonly HystrixEvent[]): boolean => {
      const among = (names: readonly HystrixEvent[]): number =>
        story.filter((name) => names.includes(name)).length;
      const leftFallback = story.includes('CANCELLED') && story.includes('FALLBACK_EMIT');
      return among(OUTCOMES) === (leftFallback ? 2 : 1) && among(FALLBACK_OUTCOMES) <= 1;
    };
    return [...this.stories].filter((story) => !isPossible(story)).map((story) => story.join('+'));
  }

  private hear({ commandKey, events, isResponseFromCache }: CommandEvent): void {
    increase(this.answers, commandKey);
    if (isResponseFromCache) return increase(this.events, 'RESPONSE_FROM_CACHE');
    this.stories.add(events);
    for (const event of events) increase(this.events, event);
  }
}
