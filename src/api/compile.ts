import * as arrow from 'apache-arrow';
import { foldName } from '../analyze/names.ts';
import type { Declared } from '../columns/bare.ts';
import { batchOf } from '../columns/build.ts';
import { gather } from '../columns/gather.ts';
import type { Select } from '../compile/block.ts';
import type { Diagnostic } from '../errors/diagnostic.ts';
import { FilterError, mapReportingAll } from '../errors/filter-error.ts';
import { RowSet } from '../kernels/row-set.ts';
import { isRecord } from '../types/from-js.ts';
import { type StructField, sameType } from '../types/sql-type.ts';
import { type Batches, batchesOf, type Data, locate, retyped } from './data.ts';
import { visibleColumns } from './environment.ts';
import { explain } from './explain.ts';
import type { Options } from './options.ts';
import { columnsOf, makePlan, warningsFor } from './plan.ts';
import { Program } from './program.ts';
import { readOptions, systemTime } from './read-options.ts';
import { readSchema, type Schema } from './schema.ts';
import { type Expression, readExpression, withinStack } from './syntax.ts';

/** A compiled filter. It keeps the rows where its condition is TRUE, and can run on any data that fits its schema. */
export interface Filter {
  /** The columns that it uses, as the schema spells them. */
  readonly columns: readonly string[];
  /** What is legal but probably not meant. */
  readonly warnings: readonly Diagnostic[];
  /** How many rows pass. */
  count(data: Data): number;
  /** One bit for each row, in Arrow's order, set where the row passes. */
  mask(data: Data): Uint8Array;
  /** The numbers of the rows that pass, in order. */
  indices(data: Data): Uint32Array;
  /** The rows that pass, with all their columns. */
  apply(data: Data): arrow.Table;
  /** Whether one plain object passes. A missing key is NULL. */
  test(row: object): boolean;
  /** The filter before and after optimizing, the rules that fired, and the kernels chosen. */
  explain(): string;
}

function keepRows({ schema, batches }: Batches, passing: RowSet): arrow.Table {
  const kept: arrow.RecordBatch[] = [];
  let first = 0;
  for (const batch of batches) {
    const rows = passing.list(first, batch.numRows);
    first += batch.numRows;
    if (rows.length === batch.numRows) kept.push(batchOf(schema, batch.data.children, rows.length));
    else if (rows.length > 0)
      kept.push(
        batchOf(
          schema,
          batch.data.children.map((child) => gather(child, rows)),
          rows.length,
        ),
      );
  }
  return new arrow.Table(schema, kept);
}

/**
 * Compiles a filter for a schema. An array is adjacent filters: each sees only the rows that those before it keep.
 * @throws FilterError with every error found in the filter.
 */
export function compile(
  filter: Expression | readonly Expression[],
  schema: Schema,
  options?: Options,
): Filter {
  const config = readOptions(options);
  const { caseSensitive } = config;
  const fields = readSchema(schema);
  const inputs = mapReportingAll(Array.isArray(filter) ? filter : [filter], (one, position) =>
    readExpression(one, config.limits, visibleColumns(fields, config, position)),
  );
  const build = (columns: readonly StructField[]): Program =>
    withinStack(() => new Program(makePlan(inputs, columns, config, 'filter'), config.simd));
  let latest = build(fields);
  let warnings: readonly Diagnostic[] | undefined;

  /** `now()` is folded like any constant, so a filter that uses it is compiled anew once the clock has moved. */
  const current = (): Program => {
    if (latest.plan.madeAt !== undefined && latest.plan.madeAt !== systemTime()) latest = build(fields);
    return latest;
  };

  const declaredOf = (name: string): Declared | undefined => {
    const position = fields.findIndex(
      (field) => foldName(field.name, caseSensitive) === foldName(name, caseSensitive),
    );
    return (
      fields[position] && {
        ...fields[position],
        arrowType: typeof schema === 'string' ? undefined : schema.fields[position].type,
      }
    );
  };

  const open = (data: Data): Batches => batchesOf(data, declaredOf, latest.plan.environment);

  const run = (data: Batches, emit: Select): void => {
    let program = current();
    const { inputs: used } = program.target.scope;
    const located = used.map((input) => locate(input, data.schema, caseSensitive));
    // DDL cannot say "nanoseconds", so data that counts them gets closures of its own.
    if (used.some(({ type }, slot) => !sameType(type, located[slot].type))) {
      program = build(
        used.reduce((columns, { path }, slot) => retyped(columns, path, located[slot].type), fields),
      );
    }
    withinStack(() => program.run(data, located, emit));
  };

  const select = (data: Batches): RowSet => {
    const passing = new RowSet(data.batches.reduce((rows, batch) => rows + batch.numRows, 0));
    run(data, (block, rows) => passing.add(rows, block.words, block.firstRow + block.from));
    return passing;
  };

  return {
    columns: columnsOf(latest.plan.written),
    // Finding them runs the rules several times over, so it waits until someone asks.
    get warnings() {
      warnings ??= warningsFor(inputs, fields, config);
      return warnings;
    },
    count(data) {
      let total = 0;
      run(open(data), (block, rows) => {
        total += latest.target.kernels.count(rows, block.words);
      });
      return total;
    },
    mask: (data) => select(open(data)).bytes(),
    indices: (data) => select(open(data)).list(),
    apply(data) {
      const batches = open(data);
      return keepRows(batches, select(batches));
    },
    test(row) {
      if (!isRecord(row)) throw new FilterError('DATA_MISMATCH', '`test` takes one row, as a plain object.');
      return withinStack(() => current().test(row));
    },
    explain: () =>
      withinStack(() =>
        explain(current(), (name) => arrow.DataType.isDictionary(declaredOf(name)?.arrowType)),
      ),
  };
}
