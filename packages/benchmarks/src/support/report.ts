/** Prints a Markdown table, as the docs hold it. */
export function printTable(title: string, rows: readonly (readonly string[])[]): void {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const lines = rows
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

export function whole(figure: number): string {
  return Math.round(figure).toLocaleString('en-US');
}

export function verdict(target: string, isMet: boolean): string {
  return `${target}: ${isMet ? 'met' : 'MISSED'}`;
}
