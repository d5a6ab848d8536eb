export interface ParameterList {
  /** The text before the list: keywords and the name. */
  readonly head: string;
  readonly parameters: readonly string[];
  /** The text after the list. */
  readonly tail: string;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const STRING = /'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"/y;
const REGEX = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const TEMPLATE_TEXT = /[`}](?:[^`\\$]|\\[^]|\$(?!\{))*(?:`|\$\{)/y;
const WORD = /[\p{ID_Continue}$]+|=>|\+\+|--|[^]/uy;
/** After one of these a slash divides; anywhere else it opens a regular expression. */
const ENDS_VALUE = /(?:[\p{ID_Continue}$)\]}'"`]|\+\+|--|.\/)$/u;
const OPERATOR_WORDS = new Set(['return', 'typeof', 'void', 'delete', 'in', 'of', 'instanceof', 'case']);

function matchAt(pattern: RegExp, source: string, position: number): string | undefined {
  pattern.lastIndex = position;
  return pattern.exec(source)?.[0];
}

/** The tokens of JavaScript source, without space and comments, each with the brackets open around it. */
function* tokensOf(source: string): Generator<{ text: string; end: number; depth: number }> {
  const open: string[] = [];
  let previous = '';
  for (let position = 0; position < source.length;) {
    const comment = matchAt(COMMENT, source, position);
    if (comment !== undefined || /\s/.test(source[position]!)) {
      position += comment?.length ?? 1;
      continue;
    }
    const isTemplate = source[position] === '`' || (source[position] === '}' && open.at(-1) === '${');
    const mayBeRegex = !ENDS_VALUE.test(previous) || OPERATOR_WORDS.has(previous);
    const text =
      matchAt(isTemplate ? TEMPLATE_TEXT : STRING, source, position) ??
      (mayBeRegex ? matchAt(REGEX, source, position) : undefined) ??
      matchAt(WORD, source, position)!;
    position += text.length;
    if (/^[)\]}]/.test(text)) open.pop();
    yield { text, end: position, depth: open.length };
    if (/^[([{]$/.test(text)) open.push(text);
    else if (isTemplate && text.endsWith('${')) open.push('${');
    previous = text;
  }
}

/** Splits the first parameter list in a function's source; `undefined` if it has none. */
export function readParameterList(source: string): ParameterList | undefined {
  const head: string[] = [];
  const parameters = [''];
  let isInside = false;
  for (const { text, end, depth } of tokensOf(source)) {
    if (isInside) {
      if (depth === 0)
        return { head: head.join(' '), parameters: parameters.filter(Boolean), tail: source.slice(end) };
      if (depth === 1 && text === ',') parameters.push('');
      else parameters[parameters.length - 1] += text;
    } else if (depth === 0 && text === '=>') {
      return { head: '', parameters: head.slice(-1), tail: source.slice(end - text.length) };
    } else if (depth === 0 && text === '(') isInside = true;
    else head.push(text);
  }
  return undefined;
}
