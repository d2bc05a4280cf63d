import { extname } from 'node:path';
import * as arrow from 'apache-arrow';
import { batchOf } from '../../columns/build.ts';
import { gather } from '../../columns/gather.ts';
import { printable } from '../../errors/quote.ts';
import { structOf } from '../../types/sql-type.ts';
import type { TimeZone } from '../../types/time-zone.ts';
import { note, usageError } from '../failure.ts';
import { alignedLines } from './aligned.ts';
import { type Cells, cellsOf, jsonWriter } from './cells.ts';
import { csvLines } from './csv.ts';
import { writeTo } from './destination.ts';

type Format = 'table' | 'csv' | 'jsonl' | 'arrow';

export interface OutputFlags {
  readonly format?: Format;
  readonly output?: string;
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

function chooseFormat({ format, output }: OutputFlags): Format {
  if (format) return format;
  if (output === undefined) return process.stdout.isTTY ? 'table' : 'csv';
  const implied = FORMATS_BY_EXTENSION.get(extname(output).toLowerCase());
  if (!implied) throw usageError(`The name ${output} implies no format: add --format.`);
  return implied;
}

function* jsonLines({ fields, rows }: Cells): Iterable<string> {
  const write = jsonWriter(structOf(fields));
  for (const row of rows()) yield write(row);
}

function* inPieces(lines: Iterable<string>, onTerminal: boolean): Iterable<string> {
  let piece = '';
  for (const line of lines) {
    piece += `${onTerminal ? printable(line) : line}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Arrow's writer mishandles some sliced layouts, so every batch is first copied to start at its buffers' start. */
function ipcBytes({ schema, batches }: arrow.Table): Uint8Array {
  const compact = ({ data, numRows }: arrow.RecordBatch): arrow.RecordBatch => {
    const rows = Uint32Array.from({ length: numRows }, (_, row) => row);
    return batchOf(
      schema,
      data.children.map((child) => gather(child, rows)),
      numRows,
    );
  };
  // The file format allows one dictionary for each column. A stream may replace them.
  const dictionaries = batches.map((batch) => batch.dictionaries);
  const isShared = dictionaries.every((own) =>
    [...own].every(([id, entries]) => dictionaries[0].get(id) === entries),
  );
  return arrow.tableToIPC(new arrow.Table(schema, batches.map(compact)), isShared ? 'file' : 'stream');
}

export async function writeTable(table: arrow.Table, flags: OutputFlags, zone: TimeZone): Promise<void> {
  const format = chooseFormat(flags);
  const onTerminal = flags.output === undefined && process.stdout.isTTY;
  if (format === 'arrow') {
    if (onTerminal) throw usageError('Arrow is not text: write it with -o, or into a pipe.');
    return writeTo(flags.output, [ipcBytes(table)]);
  }
  let formulas = 0;
  const cells = cellsOf(table);
  const lines = {
    table: () => alignedLines(cells, zone),
    csv: () => csvLines(cells, flags.escapeFormulas ? () => formulas++ : undefined),
    jsonl: () => jsonLines(cells),
  }[format]();
  await writeTo(flags.output, inPieces(lines, onTerminal));
  if (formulas > 0)
    note(
      `Cells that a spreadsheet would run, now starting with an apostrophe: ${formulas}. See --no-escape-formulas.`,
    );
}
