import type { Options, Subcommand, SubcommandTable } from './subcommand.js';
import { alignColumns } from './table.js';

const HELP: Options = { help: { short: 'h', description: 'Show this help' } };
const VERSION: Options = { version: { short: 'v', description: "Show hystrix-ts's version" } };

function section(title: string, rows: string[][]): string {
  return [`${title}:`, ...alignColumns(rows).map((line) => `  ${line}`)].join('\n');
}

function optionsSection(options: Options): string {
  const rows = Object.entries(options).map(([name, { short, value, description }]) => [
    `${short ? `-${short},` : '   '} --${name}${value ? ` <${value}>` : ''}`,
    description,
  ]);
  return section('Options', rows);
}

/** Lists the commands of a group or, given `''`, all of them. */
export function overview(table: SubcommandTable, group: string): string {
  const prefix = group && `${group} `;
  const rows = Object.entries(table)
    .filter(([name]) => name.startsWith(prefix))
    .map(([name, { summary }]) => [name.slice(prefix.length), summary]);
  return [
    `Usage: hystrix ${prefix}<command> [options]`,
    section('Commands', rows),
    optionsSection(group ? HELP : { ...HELP, ...VERSION }),
    `Run 'hystrix ${prefix}<command> --help' for a command's options.`,
  ].join('\n\n');
}

export function helpFor(
  name: string,
  summary: string,
  { operands = [], options, details }: Subcommand,
): string {
  const usage = ['Usage: hystrix', name, ...operands, '[options]'].join(' ');
  return [usage, `${summary}.`, details, optionsSection({ ...options, ...HELP })]
    .filter(Boolean)
    .join('\n\n');
}
