import { DefinitionError } from '../catalogue/definition-error.js';
import { definePredicate, type Kind, required } from '../catalogue/factory.js';
import { scalar } from '../catalogue/kinds.js';

const ZONED_TIME =
  /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-]\d\d:\d\d)(?:\[[\w/+:-]+\])?$/i;

/** The offset settles the instant; the zone after it adds nothing. */
function parseTime(written: string): number | undefined {
  if (/^-?\d{1,16}$/.test(written)) return Number(written);
  const [, day, time, offset] = ZONED_TIME.exec(written) ?? [];
  const instant = Date.parse(`${day}T${time}${offset}`);
  // `Date` takes 30 February for a day in March.
  return Number.isNaN(instant) || !new Date(day!).toISOString().startsWith(day!) ? undefined : instant;
}

const timeAsText = scalar(
  'a time with its offset, such as 2017-01-20T17:42:47.789-07:00[America/Denver], or epoch milliseconds',
  (written) => parseTime(written.trim()),
);

const time: Kind<number, string | number | Date> = {
  read: (written, context) => timeAsText.read(written instanceof Date ? written.getTime() : written, context),
};

export const After = definePredicate({
  parameters: { datetime: required(time) },
  create: ({ datetime }) => ({ test: () => Date.now() > datetime }),
});

export const Before = definePredicate({
  parameters: { datetime: required(time) },
  create: ({ datetime }) => ({ test: () => Date.now() < datetime }),
});

export const Between = definePredicate({
  parameters: { datetime1: required(time), datetime2: required(time) },
  create({ datetime1, datetime2 }) {
    if (datetime1 >= datetime2) throw new DefinitionError("'datetime1' must be before 'datetime2'.");
    return {
      test() {
        const now = Date.now();
        return now > datetime1 && now < datetime2;
      },
    };
  },
});
