import { expect, test } from 'vitest';
import { MATCHES, REPLACEMENTS } from './java-regex-cases.js';
import { answering, matcherOf, routeWith, warningsOf } from './route.js';

test.for(MATCHES)('%j matches as in Java', async ([regexp, taken, refused]) => {
  const match = await matcherOf({ name: 'Query', args: { param: 'q', regexp } });
  for (const text of [...taken, ...refused]) {
    expect(await match(`/?q=${encodeURIComponent(text)}`), text).toEqual(taken.includes(text) ? {} : null);
  }
});

test.for(REPLACEMENTS)('%j is replaced by %j as in Java', async ([regexp, replacement, text, expected]) => {
  const { send } = await routeWith({
    filters: [{ name: 'RewriteResponseHeader', args: { name: 'X-A', regexp, replacement } }],
    answer: answering({ 'X-A': text }),
  });
  expect((await send('/')).headers['x-a']).toBe(expected);
});

test.for([
  ['(a', '', "a '(' is not closed"],
  ['[a', '', "a '[' is not closed"],
  ['*a', '', "a '*' is out of place"],
  ['\\y', '', '\\y means nothing there'],
  ['(?<a_b>x)', '', 'only letters and digits'],
  ['\\Ga', '', 'uses \\G, which JavaScript cannot match as Java does'],
  ['(?U)\\w', '', 'uses the flag in (?U)'],
  ['\\p{InGreek}', '', 'uses the property \\p{InGreek}'],
  ['(?i)(a)\\1', '', 'a back reference under (?i)'],
  ['(a)?\\1', '', 'a group that may be unset'],
  ['(?<=a++)', '', 'in a look-behind'],
  ['(a*)*', '', 'a repeated group that can match nothing'],
  ['('.repeat(5000), '', 'nests over 100 levels deep'],
  ['a'.repeat(10_001), '', 'is longer than 10000 characters'],
  ['(?:(a)|b)+', '$1', 'fills differently from Java'],
  ['(a)', '$2', "group 2, which 'regexp' does not have"],
  ['(?<segment>a)', '$\\{segmnt}', "Did you mean 'segment'?"],
  ['a', '5$', "a stray '$'"],
])('refuses at start-up (%#)', ([regexp, replacement, message]) => {
  expect(() => warningsOf({ filters: [{ name: 'RewritePath', args: { regexp, replacement } }] })).toThrow(
    message,
  );
});
