import { LinkedList } from '../support/linked-list.js';
import { now } from './clock.js';
import { outsideCallers } from './ticks.js';

export interface Expiring {
  expire(): void;
}

const LONGEST_TIMER = 2 ** 31 - 1;
/** How often a queue may empty within one millisecond before its timer is worth keeping for the next call. */
const BUSY_STREAK = 4;
const nativeSetTimeout = setTimeout;
const nativeSetImmediate = setImmediate;

export class Deadline {
  previous: Deadline | undefined = undefined;
  next: Deadline | undefined = undefined;

  constructor(
    private queue: DeadlineQueue | undefined,
    readonly due: number,
    readonly target: Expiring,
  ) {}

  cancel(): void {
    const queue = this.queue;
    this.queue = undefined;
    queue?.remove(this);
  }
}

/** Deadlines in the order that they fall due, under one timer. */
class DeadlineQueue {
  readonly setTimer = setTimeout;
  private readonly clearTimer = clearTimeout;
  private readonly pending = new LinkedList<Deadline>();
  private timer: NodeJS.Timeout | undefined = undefined;
  private timerDue = 0;
  private streak = 0;
  private streakDue = 0;
  private isLingering = false;

  constructor(private readonly keepsProcessAlive: boolean) {}

  add(due: number, target: Expiring): Deadline {
    const deadline = new Deadline(this, due, target);
    // Nearly always last; a call arrives after the calls that its body started, which may be due later.
    let previous = this.pending.last;
    while (previous !== undefined && previous.due > due) previous = previous.previous;
    this.pending.insertAfter(previous, deadline);
    if (this.timer === undefined || due < this.timerDue) this.arm(due, now());
    return deadline;
  }

  remove(deadline: Deadline): void {
    this.pending.remove(deadline);
    if (this.pending.size > 0 || this.isLingering) return;
    this.streak = deadline.due === this.streakDue ? this.streak + 1 : 0;
    this.streakDue = deadline.due;
    if (this.streak >= BUSY_STREAK && this.setTimer === nativeSetTimeout) this.linger();
    else this.disarm();
  }

  /** A timer costs as much as a whole call, so calls that follow each other within a turn share one. */
  private linger(): void {
    this.isLingering = true;
    nativeSetImmediate(() => {
      this.isLingering = false;
      if (this.pending.size === 0) this.disarm();
    });
  }

  private arm(due: number, time: number): void {
    this.disarm();
    const { setTimer } = this;
    const delay = Math.min(Math.max(due - time, 0), LONGEST_TIMER);
    this.timerDue = time + delay;
    this.timer = outsideCallers(() => setTimer(() => this.fire(), delay));
    // A test environment that imitates a browser gives a number.
    if (!this.keepsProcessAlive) this.timer.unref?.();
  }

  private disarm(): void {
    const { clearTimer, timer } = this;
    if (timer !== undefined) clearTimer(timer);
    this.timer = undefined;
  }

  private fire(): void {
    // The timer's word counts too: it may be a fake that moves no clock.
    const time = Math.max(now(), this.timerDue);
    const { pending } = this;
    try {
      for (let first = pending.first; first !== undefined && first.due <= time; first = pending.first) {
        first.cancel();
        first.target.expire();
      }
    } finally {
      if (pending.first === undefined) this.disarm();
      else this.arm(pending.first.due, Math.max(now(), time));
    }
  }
}

/** Deadlines of one length. They fall due in the order that they were set, so a list and a timer serve all. */
export class Deadlines {
  private queue: DeadlineQueue;

  constructor(
    private readonly duration: number,
    private readonly keepsProcessAlive: boolean,
  ) {
    this.queue = new DeadlineQueue(keepsProcessAlive);
  }

  set(target: Expiring, from: number): Deadline {
    // Fake timers came or went; earlier deadlines stay with the timers that they began under.
    if (this.queue.setTimer !== setTimeout) this.queue = new DeadlineQueue(this.keepsProcessAlive);
    return this.queue.add(from + this.duration, target);
  }
}

const MOST_SHARED = 1000;
const timeouts = new Map<number, Deadlines>();

/** The deadlines of every command with this timeout. */
export function timeoutsOf(duration: number): Deadlines {
  let deadlines = timeouts.get(duration);
  if (deadlines === undefined) {
    if (timeouts.size >= MOST_SHARED) timeouts.clear();
    timeouts.set(duration, (deadlines = new Deadlines(duration, true)));
  }
  return deadlines;
}

export function forgetTimeouts(): void {
  timeouts.clear();
}
