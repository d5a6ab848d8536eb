import { styleText } from 'node:util';
import type { Exchange } from '../backend.js';
import type { Product } from '../product.js';
import type { Observation } from './observer.js';

type Style = Parameters<typeof styleText>[0];

const hasColours = process.stdout.isTTY && process.stdout.hasColors();
const paint = (style: Style, text: string): string => (hasColours ? styleText(style, text) : text);

export const milliseconds = (duration: number): string => `${Math.round(duration)} ms`;
export const priceTag = ({ name, price }: Product): string => `${name}, €${price}`;

function colourOf(events: readonly string[]): Style {
  if (events.includes('RESPONSE_FROM_CACHE')) return 'cyan';
  if (events.includes('SHORT_CIRCUITED')) return 'yellow';
  return events.includes('SUCCESS') ? 'green' : 'red';
}

function describe(exchanges: readonly Exchange[]): string {
  return exchanges.map(({ request, outcome }) => `${request} ${outcome}`).join(', ') || '-';
}

function columns(call: string, answer: string, events: string, time: string, backend: string): string[] {
  return [call.padEnd(17), answer.padEnd(16), events.padEnd(33), time.padStart(6), backend];
}

export function heading(title: string, explanation: string): void {
  console.log(`\n${paint('bold', title)}\n   ${explanation}\n`);
  console.log(`   ${paint('dim', columns('call', 'answer', 'events', 'took', 'backend saw').join('  '))}`);
}

export function row(call: string, answer: string, seen: Observation<unknown>): void {
  const { events, duration, exchanges } = seen;
  const cells = columns(call, answer, events.join(', '), milliseconds(duration), describe(exchanges));
  cells[2] = paint(colourOf(events), cells[2]!);
  console.log(`   ${cells.join('  ')}`);
}

/** Something that happens between calls. */
export function aside(text: string): void {
  console.log(`   ${paint('magenta', `» ${text}`)}`);
}

export function conclusion(text: string): void {
  console.log(`\n   ${paint('bold', text)}`);
}
