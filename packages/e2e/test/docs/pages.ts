import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/process.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const read = (page: string) => readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');

const FENCED = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;

/** A page's TypeScript blocks, each with the line on which its code starts. */
export function examplesOf(page: string, text = read(page)) {
  return [...text.matchAll(FENCED)]
    .filter(([, , language]) => language === 'ts' || language === 'typescript')
    .map((match) => ({ page, line: text.slice(0, match.index).split('\n').length + 1, code: match[3] }));
}

/** A page without its code blocks. */
export const proseOf = (page: string) => read(page).replace(FENCED, '');
