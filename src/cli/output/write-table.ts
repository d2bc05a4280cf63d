import { extname } from 'node:path';
import type * as arrow from 'apache-arrow';
import { printable } from '../../errors/quote.ts';
import { structOf } from '../../types/sql-type.ts';
import type { TimeZone } from '../../types/time-zone.ts';
import { note, usageError } from '../failure.ts';
import { alignedLines } from './aligned.ts';
import { writeArrow } from './arrow.ts';
import { type Cells, cellsOf, jsonWriter } from './cells.ts';
import { csvLines } from './csv.ts';
import { type Destination, writeTo } from './destination.ts';

export type Format = 'table' | 'csv' | 'jsonl' | 'arrow';

interface Layout {
  readonly format: Format;
  readonly zone: TimeZone;
  readonly escapeFormulas: boolean;
}

const FORMATS_BY_EXTENSION = new Map<string, Format>([
  ['.csv', 'csv'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.arrow', 'arrow'],
  ['.feather', 'arrow'],
]);

const PIECE_LENGTH = 65_536;

export function chooseFormat(asked: Format | undefined, { path, isTerminal }: Destination): Format {
  if (asked === 'arrow' && isTerminal)
    throw usageError('Arrow is not text: write it with -o, or into a pipe.');
  if (asked) return asked;
  if (isTerminal) return 'table';
  const implied = path === undefined ? 'csv' : FORMATS_BY_EXTENSION.get(extname(path).toLowerCase());
  if (!implied) throw usageError(`The name ${path} implies no format: add --format.`);
  return implied;
}

function* jsonLines({ fields, rows }: Cells): Iterable<string> {
  const write = jsonWriter(structOf(fields));
  for (const row of rows()) yield write(row);
}

function* inPieces(lines: Iterable<string>, escaped: boolean): Iterable<string> {
  let piece = '';
  for (const line of lines) {
    piece += `${escaped ? printable(line) : line}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

export async function writeTable(
  table: arrow.Table,
  destination: Destination,
  layout: Layout,
): Promise<void> {
  const { format, zone, escapeFormulas } = layout;
  if (format === 'arrow') return writeArrow(table, destination);
  let formulas = 0;
  const cells = cellsOf(table);
  const lines = {
    table: () => alignedLines(cells, zone),
    csv: () => csvLines(cells, escapeFormulas ? () => formulas++ : undefined),
    jsonl: () => jsonLines(cells),
  }[format]();
  // In JSON an escape means the same as its character, so nothing is lost by always escaping.
  await writeTo(destination, inPieces(lines, destination.isTerminal || format === 'jsonl'));
  if (formulas > 0)
    note(
      `Cells that a spreadsheet would run, now starting with an apostrophe: ${formulas}. See --no-escape-formulas.`,
    );
}
