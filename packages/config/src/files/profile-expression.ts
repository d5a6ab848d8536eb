import { LIMITS } from '../limits.js';

/** Whether an expression such as `prod & (eu | !us)` holds; `undefined` if it is malformed. */
export function evaluate(expression: string, profiles: readonly string[]): boolean | undefined {
  const tokens = (expression.match(/[!&|()]|[^!&|()]+/g) ?? []).map((token) => token.trim()).filter(Boolean);
  let at = 0;

  function operand(depth: number): boolean | undefined {
    const token = tokens[at++];
    if (token === undefined || /[&|)]/.test(token) || depth > LIMITS.nesting) return undefined;
    if (token !== '!' && token !== '(') return profiles.includes(token);
    const value = token === '!' ? operand(depth + 1) : chain(depth + 1);
    if (value === undefined) return undefined;
    if (token === '!') return !value;
    return tokens[at++] === ')' ? value : undefined;
  }

  /** As in Spring, `&` and `|` do not mix without parentheses. */
  function chain(depth: number): boolean | undefined {
    const values = [operand(depth)];
    const operator = tokens[at];
    while ((operator === '&' || operator === '|') && tokens[at] === operator) {
      at++;
      values.push(operand(depth));
    }
    if (values.includes(undefined)) return undefined;
    return operator === '|' ? values.includes(true) : !values.includes(false);
  }

  const value = chain(0);
  return at === tokens.length ? value : undefined;
}
