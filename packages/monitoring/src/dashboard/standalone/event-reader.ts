/** In characters. A command's frame has about 1,600. */
export const LONGEST_EVENT = 65_536;

export interface EventListener {
  /** A whole line that shows a stream to be alive: data, a comment or Hystrix's `ping:`. */
  onLine(): void;
  onData(data: string): void;
  onTooLong(): void;
}

/** Reads server-sent events, and holds no more than one event's worth of text whatever arrives. */
export class EventReader {
  private line = '';
  private data: string | undefined = undefined;
  private isTooLong = false;
  private isDroppingLine = false;
  private endedWithReturn = false;

  constructor(private readonly listener: EventListener) {}

  read(chunk: string): void {
    const text = this.endedWithReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    this.endedWithReturn = chunk.endsWith('\r');
    text.split(/\r\n?|\n/).forEach((piece, at) => {
      if (at > 0) this.endLine();
      if (!this.isDroppingLine) this.line += piece;
      if (this.line.length + (this.data?.length ?? 0) <= LONGEST_EVENT) return;
      [this.line, this.data, this.isDroppingLine] = ['', undefined, true];
      if (!this.isTooLong) this.listener.onTooLong();
      this.isTooLong = true;
    });
  }

  private endLine(): void {
    const { line, isDroppingLine } = this;
    [this.line, this.isDroppingLine] = ['', false];
    if (isDroppingLine) return;
    if (line === '') return this.endEvent();
    const [start, field] = /^\uFEFF?(data|ping|):/.exec(line) ?? [];
    if (start === undefined) return;
    this.listener.onLine();
    if (field !== 'data') return;
    this.data = (this.data === undefined ? '' : `${this.data}\n`) + line.slice(start.length);
  }

  private endEvent(): void {
    const { data, isTooLong } = this;
    [this.data, this.isTooLong] = [undefined, false];
    if (!isTooLong && data?.trim()) this.listener.onData(data);
  }
}
