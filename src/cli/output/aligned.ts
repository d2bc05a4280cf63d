import { displayWidth, printable } from '../../errors/quote.ts';
import { isNumeric } from '../../types/sql-type.ts';
import type { TimeZone } from '../../types/time-zone.ts';
import type { Value } from '../../types/value.ts';
import { type Cells, plainWriter } from './cells.ts';

/** Widths come from this many rows, so that printing starts at once. A wider cell later on only shifts its line. */
const ROWS_MEASURED = 1000;
const WIDEST_PADDING = 60;

export function* alignedLines({ fields, rows }: Cells, zone: TimeZone): Iterable<string> {
  const writers = fields.map(({ type }) => plainWriter(type, zone));
  const texts = (row: readonly Value[]): string[] =>
    row.map((value, i) => (value === null ? 'NULL' : printable(writers[i](value))));
  const header = fields.map(({ name }) => printable(name));
  let widths = header.map(displayWidth);
  let measured = 0;
  for (const row of rows()) {
    if (++measured > ROWS_MEASURED) break;
    widths = texts(row).map((text, i) => Math.max(widths[i], Math.min(displayWidth(text), WIDEST_PADDING)));
  }
  const pad = (text: string, i: number): string => {
    const padding = ' '.repeat(Math.max(0, widths[i] - displayWidth(text)));
    if (isNumeric(fields[i].type)) return padding + text;
    return i === fields.length - 1 ? text : text + padding;
  };
  yield header.map(pad).join('  ');
  yield widths.map((width) => '-'.repeat(width)).join('  ');
  for (const row of rows()) yield texts(row).map(pad).join('  ');
}
