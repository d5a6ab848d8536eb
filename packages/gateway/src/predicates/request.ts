import { alias, definePredicate, type Kind, optional, required } from '../catalogue/factory.js';
import { headerName, list, name, scalar } from '../catalogue/kinds.js';
import { wholeRegex } from '../patterns/java/regex.js';
import { decodeParameter, parametersOf } from '../patterns/query.js';

const method = scalar('a method such as GET', (written) =>
  /^[\w-]+$/.test(written) ? written.toUpperCase() : undefined,
);

/** A blank pattern is none. */
const regexIfAny: Kind<RegExp | undefined, string> = {
  read: (written, context) =>
    typeof written === 'string' && written.trim() === '' ? undefined : wholeRegex.read(written, context),
};

export const Method = definePredicate({
  parameters: { methods: required(list(method)) },
  gathers: true,
  create({ methods }) {
    const allowed = new Set(methods);
    return { test: ({ request }) => allowed.has(request.method) };
  },
});

/** A comma inside quotes separates nothing. */
function itemsOf(line: string): string[] {
  return (line.match(/(?:"(?:\\.|[^"\\])*"?|[^",])+/g) ?? []).map((item) =>
    item.trim().replace(/^"(.*)"$/, '$1'),
  );
}

export const Header = definePredicate({
  parameters: { header: alias(required(headerName), 'name'), regexp: optional(regexIfAny) },
  create({ header, regexp }) {
    const fits =
      regexp === undefined
        ? (line: string): boolean => line !== ''
        : (line: string): boolean =>
            regexp.test(line) || (/[,"]/.test(line) && itemsOf(line).some((item) => regexp.test(item)));
    return { test: ({ request }) => request.headers.getAll(header).some(fits) };
  },
});

export const Cookie = definePredicate({
  parameters: { name: required(name), regexp: required(wholeRegex) },
  create({ name, regexp }) {
    const fits = (cookie: string): boolean => {
      const mark = cookie.indexOf('=');
      if (mark < 0 || cookie.slice(0, mark).trim() !== name) return false;
      return regexp.test(
        cookie
          .slice(mark + 1)
          .trim()
          .replace(/^"(.*)"$/, '$1'),
      );
    };
    return {
      test: ({ request }) => request.headers.getAll('cookie').some((line) => line.split(';').some(fits)),
    };
  },
});

export const Query = definePredicate({
  parameters: { param: required(name), regexp: optional(regexIfAny) },
  create: ({ param, regexp }) => ({
    test: ({ request }) =>
      parametersOf(request.query).some(
        ([name, value]) =>
          decodeParameter(name) === param &&
          (regexp === undefined || (value !== undefined && regexp.test(decodeParameter(value)))),
      ),
  }),
});
