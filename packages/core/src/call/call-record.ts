import type { Pool } from '../bulkhead/pool.js';
import type { Command } from '../command/command.js';
import type { CommandState } from '../command/command-state.js';
import type { CommandSettings } from '../command/settings.js';
import {
  currentContext,
  LOG_LIMIT,
  type RequestContext,
  type RequestLogEntry,
} from '../context/request-context.js';
import { Event, eventNames, hasEvent } from '../metrics/events.js';
import { commandEvents } from '../registry/listeners.js';

const NO_EVENTS = eventNames(0);

/** What a call leaves behind: its counts, its line in the request's log, and a word to the listeners. */
export class CallRecord {
  readonly state: CommandState;
  readonly settings: CommandSettings;
  /** As it was when the call began; configuration may move the command before the call answers. */
  readonly pool: Pool | undefined;
  /** One bit for each event. */
  events = 0;
  /** Why the body gave no result. */
  error: unknown = undefined;
  isAnswered = false;
  protected startedAt = 0;
  private logEntry: RequestLogEntry | undefined = undefined;

  constructor(readonly command: Command) {
    this.state = command.prepare();
    this.settings = this.state.settings;
    this.pool = command.pool;
  }

  open(time: number, context: RequestContext | undefined = currentContext()): void {
    this.startedAt = time;
    if (context === undefined || !this.settings.usesLog || context.log.length >= LOG_LIMIT) return;
    const { identity, groupKey } = this.command;
    this.logEntry = {
      commandKey: identity.key,
      groupKey,
      events: NO_EVENTS,
      isResponseFromCache: false,
      duration: 0,
    };
    context.log.push(this.logEntry);
  }

  note(event: Event, time: number, amount: number = 1): void {
    const { events, logEntry } = this;
    this.events |= 1 << event;
    this.state.metrics.events.add(event, time, amount);
    if (logEntry !== undefined && this.events !== events) logEntry.events = eventNames(this.events);
  }

  /** Takes a call that has no events yet out of the log, because it starts over. */
  withdraw(context: RequestContext | undefined = currentContext()): void {
    const place = this.logEntry && context?.log.lastIndexOf(this.logEntry);
    if (place !== undefined && place >= 0) context!.log.splice(place, 1);
  }

  close(time: number): void {
    this.isAnswered = true;
    const { logEntry, events } = this;
    if (logEntry === undefined && !commandEvents.isHeard) return;
    const duration = time - this.startedAt;
    const isResponseFromCache = hasEvent(events, Event.ResponseFromCache);
    if (logEntry !== undefined) {
      logEntry.events = eventNames(events);
      logEntry.isResponseFromCache = isResponseFromCache;
      logEntry.duration = duration;
    }
    if (!commandEvents.isHeard) return;
    const { identity, groupKey } = this.command;
    commandEvents.emit({
      commandKey: identity.key,
      className: identity.className,
      groupKey,
      events: eventNames(events),
      isResponseFromCache,
      duration,
      ...(this.error !== undefined && { error: this.error }),
    });
  }
}
