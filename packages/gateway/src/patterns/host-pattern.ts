import { splitOutsideBraces } from './braces.js';
import { type Captures, parseSegment, refuseRepeatedNames, type SegmentPattern } from './segment-pattern.js';

/** `undefined` stands for `**`. */
type Label = SegmentPattern | undefined;

/** Spring's `AntPathMatcher` with dots: `**` is any number of labels, anywhere. */
export class HostPattern {
  /** The only host that matches, if there is just one. */
  readonly literal: string | undefined;
  private readonly labels: readonly Label[];

  constructor(written: string) {
    this.labels = splitOutsideBraces(written, '.').map((label) =>
      label === '**' ? undefined : parseSegment(label, written),
    );
    refuseRepeatedNames(
      this.labels.flatMap((label) => label?.variables ?? []),
      written,
    );
    this.literal = this.labels.every((label) => label?.literal !== undefined) ? written : undefined;
  }

  /** On a mismatch only the latest `**` takes one more label, which keeps the time to labels times parts. */
  matches(host: string, captures: Captures): boolean {
    if (this.literal !== undefined) return host === this.literal;
    const { labels } = this;
    const texts = host.split('.');
    let retry: { label: number; text: number; captured: number } | undefined;
    let label = 0;
    for (let text = 0; text < texts.length;) {
      if (label < labels.length && labels[label] === undefined) {
        retry = { label: ++label, text, captured: captures.length };
      } else if (texts[text] !== '' && labels[label]?.matches(texts[text]!, captures) === true) {
        label++;
        text++;
      } else if (retry === undefined) return false;
      else {
        label = retry.label;
        text = ++retry.text;
        captures.length = retry.captured;
      }
    }
    return labels.slice(label).every((each) => each === undefined);
  }
}
