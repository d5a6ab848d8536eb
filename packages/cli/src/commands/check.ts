import { relative, sep } from 'node:path';
import { checkProject, type CheckReport, type CommandSummary, type Finding } from '@hystrix-ts/transformer';
import { defineSubcommand } from '../subcommand.js';
import { alignColumns } from '../table.js';

function withRelativeFile<Item extends { file: string }>(item: Item): Item {
  return { ...item, file: relative('.', item.file).replaceAll(sep, '/') };
}

function cell(value: CommandSummary['fallback']): string {
  if (value === null) return '-';
  return typeof value === 'string' ? value : '(dynamic)';
}

function commandTable(commands: readonly CommandSummary[]): string {
  const rows = commands.map(({ timeout, ...command }) => [
    [command.class, command.method].filter(Boolean).join('.') || '-',
    ...[command.commandKey, command.groupKey, command.threadPoolKey, command.fallback].map(cell),
    typeof timeout === 'number' ? `${timeout} ms` : cell(timeout),
    `${command.file}:${command.line}`,
  ]);
  return alignColumns([['METHOD', 'KEY', 'GROUP', 'POOL', 'FALLBACK', 'TIMEOUT', 'FILE'], ...rows]).join(
    '\n',
  );
}

/** In tsc's form, which editors and CI systems turn into links. */
function findingLine({ file, line, column, severity, code, message, cure }: Finding): string {
  return `${file}(${line},${column}): ${severity} ${code}: ${message} ${cure}`;
}

function summary({ findings, commands }: CheckReport): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const found = ['error', 'warning'].map((severity) =>
    counted(findings.filter((finding) => finding.severity === severity).length, severity),
  );
  return `Checked ${counted(commands.length, 'command')}: ${found.join(', ')}.`;
}

export default defineSubcommand({
  details: 'Writes no files. Exits with 1 if it finds an error; warnings do not fail it.',
  options: {
    project: {
      short: 'p',
      value: 'path',
      description: 'A tsconfig.json or its folder (default: the nearest)',
    },
    list: { description: 'List every command with its keys, fallback and timeout' },
    json: { description: 'Print the findings and the commands as JSON' },
  },
  run({ options }, { print }) {
    const report = checkProject(options.project);
    const findings = report.findings.map(withRelativeFile);
    const commands = report.commands.map(withRelativeFile);
    if (options.json) {
      print(JSON.stringify({ findings, commands }, null, 2));
    } else {
      const table = options.list && commands.length > 0 ? commandTable(commands) : '';
      print([table, findings.map(findingLine).join('\n'), summary(report)].filter(Boolean).join('\n\n'));
    }
    return findings.some(({ severity }) => severity === 'error') ? 1 : 0;
  },
});
