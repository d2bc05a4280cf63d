/** The first column is aligned left and the rest right, padded so that a terminal shows it well too. */
export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, i) => Math.max(3, title.length, ...rows.map((row) => row[i].length)));
  const rule = widths.map((width, i) => (i === 0 ? '-'.repeat(width) : ':'.padStart(width, '-')));
  return [header, rule, ...rows]
    .map((cells) => cells.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))))
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** A dash stands for a figure that was not measured. */
export function figure(value: number | undefined, decimals = 0): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value?.toLocaleString('en-US', { ...digits, signDisplay: 'negative' }) ?? '-';
}
