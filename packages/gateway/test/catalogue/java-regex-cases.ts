const { raw } = String;

/** A pattern, texts that Java 17's `matches` takes, and texts that it does not. */
export const MATCHES: [string, string[], string[]][] = [
  ['a(?i)b|c', ['aB', 'C'], ['Ab']],
  ['(?i:a(?-i)b)c', ['Abc'], ['ABc', 'abC']],
  ['(?i)[^a-c]é', ['dé'], ['Bé', 'dÉ']],
  ['(?iu)é', ['É'], ['e']],
  ['a++b|c*+c', ['aab'], ['cc']],
  ['(?>a|ab)c', ['ac'], ['abc']],
  ['(/[^/]+)+', ['/a/b'], ['//', '///']],
  [raw`\p{Alpha}\P{Digit}\p{Punct}`, ['aé!'], ['éa!', 'a1!']],
  [raw`\p{L}\p{IsGreek}`, ['éλ'], ['1λ', 'aa']],
  [raw`\Qa.[\E+\Q*`, ['a.[[*'], ['ab[*']],
  [raw`\Aa\z`, ['a'], ['Aaz', 'a\n']],
  ['a$\n', ['a\n'], ['a']],
  ['[a-z&&[^aeiou]]+', ['xyz'], ['xa', '&']],
  [raw`[^a[0-9]\s]`, ['b'], ['a', '5', ' ']],
  [raw`[]a][\w-.]}`, [']-}', 'a.}'], ['a,}']],
  [raw`\s\h\R`, [' \u00a0\r\n'], ['\u00a0 \n']],
  ['.(?s).', ['a\n', '😀😀'], ['\na', '\u0085a']],
  ['(?x) a b # note\n c', ['abc'], ['a b c']],
  [raw`\x41\0102\u0043\x{1F600}\-\_\/`, ['ABC😀-_/'], ['ABC']],
  [raw`a?+(?<q>['"])\w+\k<q>\1`, [`a"b""`], [`"b''`]],
];

/** A pattern, a replacement, a text, and what Java 17's `replaceAll` makes of it. */
export const REPLACEMENTS: [string, string, string, string][] = [
  ['a', '[$0]', 'banana', 'b[a]n[a]n[a]'],
  ['(a)', '$10', 'a', 'a0'],
  ['(?<x>a)(b)?', '${x}$2.', 'a ab', 'a. ab.'],
  ['a', raw`\$1\\\$&`, 'a', raw`$1\$&`],
  ['x++(a)(?>b)(c)', '$2$1', 'xabc', 'ca'],
  ['(|a)?', '-', 'a', '-a-'],
];
