import { isFrame } from '../merge/frame-fields.js';
import { kindOf, readFrame, type Reading } from '../merge/reading.js';
import { MOST_ROWS } from '../merge/rows.js';
import { type InstanceStatus, keyOf } from '../report.js';
import { connect, patienceFor } from './connection.js';
import { LONGEST_EVENT } from './event-reader.js';
import type { StreamAddress } from './stream-address.js';

const FIRST_WAIT = 250;
const LONGEST_WAIT = 5000;
/** How long the page goes on saying that something was left out. */
const COMPLAINT_LASTS = 60_000;

/** One stream: it stays connected, and holds the latest reading of each row for as long as that is fresh. */
export class Instance {
  private state: InstanceStatus;
  private readonly latest = new Map<string, { reading: Reading; time: number }>();
  private complaint: { text: string; time: number } | undefined = undefined;
  private wait = FIRST_WAIT;
  /** Ends the connection, or the wait for the next. */
  stop: () => void = () => {};

  constructor(
    private readonly address: StreamAddress,
    private readonly onChange: (status: InstanceStatus, before: InstanceStatus) => void,
  ) {
    this.state = { name: address.name, state: 'connecting', since: Date.now() };
  }

  start(): void {
    const listener = {
      onLine: (): void => this.enter('up'),
      onData: (data: string): void => this.take(data),
      onTooLong: (): void => this.complain(`Skipped a frame of over ${LONGEST_EVENT} characters`),
    };
    this.stop = connect(this.address.url, listener, (reason) => this.lose(reason));
  }

  status(): InstanceStatus {
    const { state, complaint } = this;
    const isRecent = complaint !== undefined && performance.now() - complaint.time < COMPLAINT_LASTS;
    return state.state === 'up' && isRecent ? { ...state, problem: complaint.text } : state;
  }

  readings(): Reading[] {
    const oldest = performance.now() - 2 * patienceFor(this.address.url);
    for (const [key, { time }] of this.latest) if (time < oldest) this.latest.delete(key);
    return Array.from(this.latest.values(), ({ reading }) => reading);
  }

  private enter(state: InstanceStatus['state'], problem?: string): void {
    const before = this.state;
    if (before.state === state && before.problem === problem) return;
    this.state = {
      name: before.name,
      state,
      since: before.state === state ? before.since : Date.now(),
      problem,
    };
    if (before.state !== state) this.onChange(this.state, before);
  }

  private lose(reason: string): void {
    // A stream that greets and hangs up has not earned a quick return.
    if (this.state.state === 'up' && Date.now() - this.state.since > LONGEST_WAIT) this.wait = FIRST_WAIT;
    const timer = setTimeout(() => this.start(), this.wait * (1 - Math.random() / 4));
    this.stop = () => clearTimeout(timer);
    this.wait = Math.min(this.wait * 2, LONGEST_WAIT);
    this.latest.clear();
    this.enter('down', reason);
  }

  private complain(text: string): void {
    this.complaint = { text, time: performance.now() };
  }

  private take(data: string): void {
    let frame: unknown;
    try {
      frame = JSON.parse(data);
    } catch {
      return this.complain('Skipped a frame that is not JSON');
    }
    if (!isFrame(frame) || frame.type === undefined) return this.complain('Skipped a frame without a type');
    if (kindOf(frame) === undefined) return;
    const reading = readFrame(frame);
    if (reading === undefined) return this.complain('Skipped a frame without a usable name');

    const key = keyOf(reading);
    // How Turbine 1 and Turbine 2 say that no host has it any more.
    if (frame.deleteData === 'true' || frame.reportingHosts === 0) this.latest.delete(key);
    else if (this.latest.size < MOST_ROWS || this.latest.has(key))
      this.latest.set(key, { reading, time: performance.now() });
    else this.complain(`Skipped all but ${MOST_ROWS} of its commands, pools and collapsers`);
  }
}
