import { Composer, type CST, type Document, Lexer, LineCounter, Parser, type YAMLError } from 'yaml';
import { LIMITS } from '../limits.js';
import type { Documents } from './documents.js';

export interface YamlSyntax {
  /** One for each document. */
  readonly trees: readonly Document[];
  lineAt(offset: number): number;
}

/** Keeps the kind of fault and drops whatever the parser quotes from the file, which may be a secret. */
function withoutQuotes({ code, message }: YAMLError): string {
  if (code === 'BAD_DQ_ESCAPE') return 'Invalid escape sequence';
  if (code === 'MULTILINE_IMPLICIT_KEY') return "Expected 'key: value', with a plain space after the colon";
  if (code === 'TAG_RESOLVE_FAILED') return "A value that begins with '!' needs quotes";
  return message.split(/(?<! ): |\n/)[0]!;
}

function isHarmless({ code, message, pos: [start] }: YAMLError, text: string): boolean {
  // Maven's `@project.version@` is not YAML until a build fills it in, but reads well as text.
  if (code === 'BAD_SCALAR_START') return text[start] === '@';
  // Spring accepts a comment that touches a closing quote or bracket.
  if (code === 'MISSING_CHAR')
    return message.startsWith('Comments') && /["'\]}]/.test(text.charAt(start - 1));
  // The library reads an indented `[a.b]: value` after another key rightly, and yet complains of a comment.
  return code === 'IMPOSSIBLE' && text[start] === '[';
}

type LexerSteps = Record<'parseQuotedScalar' | 'parseFlowCollection', () => Generator<string, unknown>>;

/**
 * Spring lets the later lines of a value in quotes or brackets begin in any column. The library has no option for
 * that, so this reaches inside. Should that change, such a file is refused.
 */
function lenientLexer(): Lexer {
  const lexer = new Lexer();
  const inside = lexer as unknown as LexerSteps & { indentNext: number };
  for (const name of ['parseQuotedScalar', 'parseFlowCollection'] as const) {
    const step = inside[name];
    inside[name] = function* () {
      const { indentNext } = inside;
      inside.indentNext = 0;
      const next = yield* step.call(inside);
      inside.indentNext = indentNext;
      return next;
    };
  }
  return lexer;
}

function compose(text: string, lexer: Lexer, documents: Documents): YamlSyntax {
  const lines = new LineCounter();
  const lineAt = (offset: number): number =>
    lines.linePos(Math.max(0, Math.min(offset, text.length - 1))).line;

  /** Refuses deep nesting and floods of tokens before the composer, which recurses and is slow, meets them. */
  function* tokens(): Generator<CST.Token> {
    const parser = new Parser(lines.addNewLine);
    lines.addNewLine(0);
    let count = 0;
    for (const lexeme of lexer.lex(text)) {
      if (++count > LIMITS.yamlTokens)
        documents.fail(`The file has more than ${LIMITS.yamlTokens} YAML tokens.`, lineAt(parser.offset));
      const parsed = [...parser.next(lexeme)];
      yield* parsed;
      // Only the first fault is shown.
      if (parsed.some(({ type }) => type === 'error')) break;
      // The stack also holds the document and a scalar.
      const depth = parser.stack.length - 2;
      if (depth > LIMITS.nesting) documents.checkDepth(depth, lineAt(parser.offset));
    }
    yield* parser.end();
  }

  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
  return { trees: [...composer.compose(tokens(), true, text.length)], lineAt };
}

/** Parses what Spring parses, or throws with the line of the first fault. */
export function readSyntax(text: string, documents: Documents): YamlSyntax {
  const faultIn = ({ trees }: YamlSyntax): YAMLError | undefined =>
    trees.flatMap(({ errors }) => errors).find((error) => !isHarmless(error, text));
  const strict = compose(text, new Lexer(), documents);
  const fault = faultIn(strict);
  if (fault === undefined) return strict;
  const lenient = compose(text, lenientLexer(), documents);
  if (faultIn(lenient) === undefined) return lenient;
  // The strict reading stops where a quote was left open; the lenient one runs on to the next.
  return documents.fail(`Invalid YAML: ${withoutQuotes(fault)}.`, strict.lineAt(fault.pos[0]));
}
