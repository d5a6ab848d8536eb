/** Splits at `separator`, except inside braces, where a variable's regular expression may hold one. */
export function splitOutsideBraces(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '{') index = closingBrace(text, index) ?? text.length;
    else if (text[index] === separator) {
      pieces.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...pieces, text.slice(start)];
}

export function closingBrace(text: string, opening: number): number | undefined {
  let depth = 0;
  for (let index = opening; index < text.length; index++) {
    if (text[index] === '\\') index++;
    else if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return index;
  }
  return undefined;
}
