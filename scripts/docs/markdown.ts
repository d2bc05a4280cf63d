/** A code span that survives backticks in the text. */
export function code(text: string): string {
  return text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``;
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

/** The cells of each row, in every table of the page that has this header. */
export function rowsUnder(header: readonly string[], page: string): string[][] {
  const start = table(header, []);
  const cellsOf = (line: string): string[] =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('\\|', '|'));
  return page
    .split('\n\n')
    .filter((block) => block.startsWith(start))
    .flatMap((block) => block.trim().split('\n').slice(2).map(cellsOf));
}
