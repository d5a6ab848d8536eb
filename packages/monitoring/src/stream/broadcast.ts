import { outsideCallers } from '@hystrix-ts/core';
import type { Listener } from '../serving/connection.js';
import { currentFrames, FRAMES_AT_ONCE } from './current-frames.js';
import type { Frame } from './frames.js';

export const INTERVAL = 500;
/** What Hystrix sends so that a quiet stream does not look dead. */
const PING = Buffer.from('ping: \n\n');

interface Schedule {
  /** The listener wants one round in this many. */
  readonly period: number;
  ticksLeft: number;
}

const listeners = new Map<Listener, Schedule>();
let timer: NodeJS.Timeout | undefined;
let nextSlice: NodeJS.Immediate | undefined;

/** Sends the listener a round of frames on every `period`th tick, until the function that it returns is called. */
export function addListener(listener: Listener, period: number): () => void {
  listeners.set(listener, { period, ticksLeft: 0 });
  if (timer !== undefined) listener.send(PING);
  else {
    // The timer outlives the request that starts it, and must not keep that one's context.
    timer = outsideCallers(() => setInterval(tick, INTERVAL).unref());
    tick();
  }
  return () => removeListener(listener);
}

function removeListener(listener: Listener): void {
  if (!listeners.delete(listener) || listeners.size > 0) return;
  clearInterval(timer);
  clearImmediate(nextSlice);
  timer = nextSlice = undefined;
}

/** A listener that is behind misses the whole round. To drop part of one would always starve the last commands. */
function tick(): void {
  if (nextSlice !== undefined) return;
  const audience: Listener[] = [];
  for (const [listener, schedule] of listeners) {
    if (listener.isBehind) continue;
    const isDue = schedule.ticksLeft === 0;
    schedule.ticksLeft = (isDue ? schedule.period : schedule.ticksLeft) - 1;
    if (isDue) audience.push(listener);
    else listener.send(PING);
  }
  if (audience.length > 0) sendSlice(currentFrames(), audience, true);
}

function sendSlice(frames: Iterator<Frame>, audience: readonly Listener[], isFirst: boolean): void {
  nextSlice = undefined;
  const events: string[] = [];
  while (events.length < FRAMES_AT_ONCE) {
    const { done, value } = frames.next();
    if (done) break;
    events.push(`data: ${JSON.stringify(value)}\n\n`);
  }
  if (events.length === 0 && !isFirst) return;
  if (events.length === FRAMES_AT_ONCE) nextSlice = setImmediate(sendSlice, frames, audience, false);
  const bytes = events.length === 0 ? PING : Buffer.from(events.join(''));
  for (const listener of audience) if (listeners.has(listener)) listener.send(bytes);
}
