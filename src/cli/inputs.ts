import * as arrow from 'apache-arrow';
import { batchOf } from '../columns/build.ts';
import { FilterError } from '../errors/filter-error.ts';
import { code } from '../errors/quote.ts';
import { readArrowFile } from '../sources/arrow-file.ts';
import { nameOf, STANDARD_INPUT } from '../sources/file.ts';
import { usageError } from './failure.ts';

export interface Input {
  readonly path: string;
  readonly table: arrow.Table;
}

function requireSameColumns(first: Input, other: Input): void {
  const [wanted, found] = [first, other].map(({ table }) => table.schema.fields.map(String));
  const at = (found.length > wanted.length ? found : wanted).findIndex((_, i) => wanted[i] !== found[i]);
  if (at < 0) return;
  const [has, needs] = [found[at], wanted[at]].map((field) => (field ? code(field) : 'no more columns'));
  throw new FilterError(
    'DATA_MISMATCH',
    `${nameOf(other.path)} has ${has} where ${nameOf(first.path)} has ${needs}.`,
  );
}

/** Reads the files, or standard input where there are none. All must have the same columns. */
export async function readInputs(paths: readonly string[]): Promise<Input[]> {
  if (paths.length === 0 && process.stdin.isTTY) throw usageError('Give a file to filter.');
  const inputs: Input[] = [];
  for (const path of paths.length > 0 ? paths : [STANDARD_INPUT]) {
    const input = { path, table: await readArrowFile(path) };
    inputs.push(input);
    requireSameColumns(inputs[0], input);
  }
  return inputs;
}

/** The given columns of tables that have the same columns, as one table of at most `limit` rows. */
export function combine(
  tables: readonly arrow.Table[],
  columns: readonly number[],
  limit: number,
): arrow.Table {
  const { fields, metadata } = tables[0].schema;
  const nullable = (column: number): boolean => tables.some((table) => table.schema.fields[column].nullable);
  const schema = new arrow.Schema(
    columns.map((column) => fields[column].clone({ nullable: nullable(column) })),
    metadata,
  );
  const batches: arrow.RecordBatch[] = [];
  let room = limit;
  for (const { data, numRows } of tables.flatMap((table) => table.batches)) {
    const rows = Math.min(numRows, room);
    if (rows > 0)
      batches.push(
        batchOf(
          schema,
          columns.map((column) => data.children[column].slice(0, rows)),
          rows,
        ),
      );
    room -= rows;
  }
  return new arrow.Table(schema, batches);
}
