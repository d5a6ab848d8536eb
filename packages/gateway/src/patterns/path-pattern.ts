import { splitOutsideBraces } from './braces.js';
import {
  type Captures,
  parseSegment,
  refuseRepeatedNames,
  type SegmentPattern,
  VARIABLE_NAME,
} from './segment-pattern.js';

/** Spring's `PathPattern`. Throws a `DefinitionError` for one that is malformed. */
export class PathPattern {
  /** The segments that every matching path begins with. */
  readonly prefix: readonly string[];
  /** The name in a final `{*name}`. */
  readonly restName: string | undefined;
  /** A `**` stands where Spring 5.2 takes it for `*`, as we do, and later versions refuse it. */
  readonly hasInnerStars: boolean;
  private readonly parts: readonly SegmentPattern[];
  private readonly takesRest: boolean;
  private readonly takesStart: boolean;
  private readonly endsWithStar: boolean;

  constructor(readonly written: string) {
    const segments = splitOutsideBraces(written.replace(/^\//, ''), '/');
    const last = segments.at(-1)!;
    const restName = /^\{\*(.*)\}$/.exec(last)?.[1];
    this.restName = restName !== undefined && VARIABLE_NAME.test(restName) ? restName : undefined;
    this.takesRest = last === '**' || this.restName !== undefined;
    this.endsWithStar = last === '*';
    if (this.takesRest) segments.pop();
    this.takesStart = !this.takesRest && segments.lastIndexOf('**') === 0;
    if (this.takesStart) segments.shift();
    this.hasInnerStars = segments.includes('**');
    this.parts = segments.map((segment) => parseSegment(segment === '**' ? '*' : segment, written));
    refuseRepeatedNames([...this.parts.flatMap(({ variables }) => variables), restName ?? ''], written);
    const firstOpen = this.takesStart ? 0 : this.parts.findIndex(({ literal }) => literal === undefined);
    this.prefix = firstOpen < 0 ? segments : segments.slice(0, firstOpen);
  }

  /** @param segments As `segmentsOf` gives them. */
  matches(segments: readonly string[], matchTrailingSlash: boolean, captures: Captures = []): boolean {
    if (!this.takesStart) return this.matchesWhole(segments, matchTrailingSlash, captures);
    const hasSpareSlash = segments.at(-1) === '' && !this.written.endsWith('/');
    const end = segments.slice(-this.parts.length - (hasSpareSlash ? 1 : 0));
    return this.matchesWhole(end, matchTrailingSlash, captures);
  }

  /** What a final `**` or `{*name}` took of a matching path. */
  restOf(segments: readonly string[]): readonly string[] {
    return segments.slice(this.parts.length);
  }

  private matchesWhole(
    segments: readonly string[],
    matchTrailingSlash: boolean,
    captures: Captures,
  ): boolean {
    const { parts } = this;
    const surplus = segments.length - parts.length;
    if (surplus < 0) return false;
    if (surplus > 0 && !this.takesRest) {
      const isTrailingSlash =
        surplus === 1 && segments[parts.length] === '' && segments[parts.length - 1] !== '';
      if (!matchTrailingSlash || !isTrailingSlash) return false;
    }
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]!;
      const segment = segments[index]!;
      if (part.literal !== undefined) {
        if (segment !== part.literal) return false;
      } else if (segment === '') return this.endsWithStar && index === parts.length - 1;
      else if (!part.matches(segment, captures)) return false;
    }
    return true;
  }
}
