import { DefinitionError } from '../../catalogue/definition-error.js';
import type { Kind } from '../../catalogue/factory.js';
import { scalar } from '../../catalogue/kinds.js';
import { Translator } from './translator.js';

const LONGEST_REGEX = 10_000;

/** A `java.util.regex` pattern. Throws a `DefinitionError` for one that is invalid or cannot be translated. */
export class JavaRegex {
  /** Java's number for each named group. */
  readonly names: ReadonlyMap<string, number>;
  readonly groupCount: number;
  private readonly translator: Translator;
  private readonly source: string;
  private readonly places: string[] = [];

  constructor(readonly written: string) {
    if (written.length > LONGEST_REGEX)
      throw new DefinitionError(`is longer than ${LONGEST_REGEX} characters.`);
    this.translator = new Translator(written);
    this.names = this.translator.names;
    this.groupCount = this.translator.groupCount;
    // Numbered groups spare each match an object.
    this.source = this.translator.source.replace(
      /\(\?<(\w+)>|\\k<(\w+)>/g,
      (_, opened?: string, again?: string) => {
        if (opened === undefined) return `(?:\\${this.places.indexOf(again!) + 1})`;
        this.places.push(opened);
        return '(';
      },
    );
  }

  /** Where Java's group is found in a JavaScript match. */
  placeOf(group: number): number {
    return this.places.indexOf(`g${group}`) + 1;
  }

  isSteady(group: number): boolean {
    return !this.translator.unsteadyGroups.has(group);
  }

  /** Like `Matcher.matches`. */
  matchingWhole(): RegExp {
    return new RegExp(`^(?:${this.source})$`, 'u');
  }

  /** Like `Matcher.find`, for `replace`. */
  matchingAll(): RegExp {
    this.translator.refuseEmptyRounds();
    return new RegExp(this.source, 'gu');
  }

  /** Only at `lastIndex`. */
  matchingInPlace(): RegExp {
    return new RegExp(this.source, 'yu');
  }
}

/** A pattern that a whole value must match. */
export const wholeRegex: Kind<RegExp, string> = scalar('a Java regular expression, as text', (written) =>
  new JavaRegex(written).matchingWhole(),
);

/** A pattern whose every match is replaced. */
export const searchRegex: Kind<{ regex: JavaRegex; everyMatch: RegExp }, string> = scalar(
  'a Java regular expression, as text',
  (written) => {
    const regex = new JavaRegex(written);
    return written === '' ? undefined : { regex, everyMatch: regex.matchingAll() };
  },
);
