import type * as arrow from 'apache-arrow';
import { sameName } from '../analyze/names.ts';
import { arrowBatches, batchesOf, type Data, isArrowData, locate, rowCount, viewOf } from '../api/data.ts';
import { environmentOf, visibleColumns } from '../api/environment.ts';
import { fromRows } from '../api/from-rows.ts';
import type { Options } from '../api/options.ts';
import type { Config } from '../api/read-options.ts';
import { readSchema, type Schema } from '../api/schema.ts';
import type { Declared } from '../columns/bare.ts';
import { arrowField } from '../columns/build.ts';
import { buildInLayout, layoutName } from '../columns/layout.ts';
import { FilterError, inRow } from '../errors/filter-error.ts';
import { code } from '../errors/quote.ts';
import { sameType } from '../types/sql-type.ts';
import { withFreeIds } from './plan/attributes.ts';
import type { Attribute, NodeOf } from './plan/node.ts';
import type { Source } from './source.ts';

/** What a stream may give: Arrow data, one plain object, or an array of either. */
export type StreamItem = arrow.RecordBatch | arrow.Table | object;

/** A batch's column for the attribute at that position. */
type Picker = (batch: arrow.RecordBatch, position: number) => arrow.Data;

/** A longer batch is scanned in pieces, so that a limit or an abort need not wait for all of it. */
const LONGEST_CHUNK = 2 ** 19;

const pieces = new WeakMap<arrow.Data, arrow.Data[]>();

/** Remembered, because Arrow counts the NULLs of each new slice. */
function pieceOf(column: arrow.Data, from: number, length: number): arrow.Data {
  if (length === column.length) return column;
  const known = pieces.get(column) ?? [];
  pieces.set(column, known);
  known[from / LONGEST_CHUNK] ??= column.slice(from, length);
  return known[from / LONGEST_CHUNK];
}

function attributesOf(schema: Schema, config: Config): Attribute[] {
  const columns = readSchema(schema);
  const visible = new Set(visibleColumns(columns, config, Number.POSITIVE_INFINITY));
  const attributes = columns.map((column, i) => {
    const { name, type } = column;
    return {
      id: name,
      type,
      field: typeof schema === 'string' ? arrowField(name, type) : schema.fields[i],
      hidden: !visible.has(column),
    };
  });
  return withFreeIds(attributes);
}

/** A batch's column in the layout that the frame's schema promises. */
function conformed(batch: arrow.RecordBatch, { field, type }: Attribute, caseSensitive: boolean): arrow.Data {
  const located = locate({ path: [field.name], type }, batch.schema, caseSensitive);
  const view = viewOf(batch, located);
  if (layoutName(view.data.type) === layoutName(field.type)) return view.data;
  const values = Array.from({ length: batch.numRows }, (_, row) => view.read(row));
  const data = sameType(located.type, type) && buildInLayout(type, values, field.type);
  if (data) return data;
  throw new FilterError(
    'DATA_MISMATCH',
    `Column ${code(field.name)} is ${view.data.type} in the data, which cannot become the schema's ${field.type}.`,
  );
}

function scanNode(
  { label, rows }: { label: string; rows: number },
  output: readonly Attribute[],
  batches: () => Iterable<arrow.RecordBatch> | AsyncIterable<arrow.RecordBatch>,
  pick: Picker,
): NodeOf<'scan'> {
  const source: Source = {
    label,
    rows,
    ids: output.map(({ id }) => id),
    async *scan({ columns: positions, profile }) {
      for await (const batch of batches()) {
        if (batch.numRows === 0) continue;
        const columns = positions.map((position) => pick(batch, position));
        profile.bytesRead += columns.reduce((bytes, column) => bytes + column.byteLength, 0);
        for (let from = 0; from < batch.numRows; from += LONGEST_CHUNK) {
          const length = Math.min(LONGEST_CHUNK, batch.numRows - from);
          yield { length, columns: columns.map((column) => pieceOf(column, from, length)) };
        }
      }
    },
  };
  return { kind: 'scan', source, pushed: [], output };
}

/** With a schema, the data is checked against it, and keeps its own layouts. */
export function tableScan(data: Data, schema: Schema | undefined, config: Config): NodeOf<'scan'> {
  const { caseSensitive } = config;
  const declared = schema === undefined ? undefined : attributesOf(schema, config);
  const declaredOf = (name: string): Declared | undefined => {
    const found = declared?.find(({ field }) => sameName(field.name, name, caseSensitive));
    return found && { type: found.type, arrowType: found.field.type };
  };
  const { schema: own, batches } = batchesOf(data, declaredOf, environmentOf([], config));
  const size = { label: 'memory', rows: rowCount(batches) };
  if (!declared || schema === own)
    return scanNode(
      size,
      attributesOf(own, config),
      () => batches,
      (batch, position) => batch.data.children[position],
    );

  const located = declared.map(({ field, type }) => locate({ path: [field.name], type }, own, caseSensitive));
  const ownColumns = readSchema(own);
  const output = declared.map((attribute, i) => {
    const { type } = own.fields[located[i].positions[0]];
    // Only NULLs, or struct fields in another case, need converting.
    const isAsDeclared = sameType(ownColumns[located[i].positions[0]].type, located[i].type);
    return isAsDeclared
      ? { ...attribute, type: located[i].type, field: attribute.field.clone({ type }) }
      : attribute;
  });
  return scanNode(
    size,
    output,
    () => batches,
    (batch, position) => conformed(batch, output[position], caseSensitive),
  );
}

/** A generator or a stream has nothing left for a second reader, which would silently see no rows. */
function isSingleUse(items: AsyncIterable<unknown>): boolean {
  return 'next' in items || 'getReader' in items || 'pipe' in items;
}

export function streamScan(
  items: AsyncIterable<StreamItem>,
  schema: Schema,
  config: Config,
  options: Options | undefined,
): NodeOf<'scan'> {
  const output = attributesOf(schema, config);
  const batchesIn = (item: StreamItem, rowsBefore: number): readonly arrow.RecordBatch[] => {
    const parts: object[] = Array.isArray(item) ? item : [item];
    if (parts.every(isArrowData)) return parts.flatMap(arrowBatches);
    try {
      return fromRows(parts, schema, options).batches;
    } catch (error) {
      throw error instanceof FilterError && error.row !== undefined
        ? inRow(error, rowsBefore + error.row)
        : error;
    }
  };
  let isSpent = false;
  async function* batches(): AsyncIterable<arrow.RecordBatch> {
    if (isSpent)
      throw new FilterError(
        'STREAM_CONSUMED',
        'The stream has been read already. To use its rows again, call `cache()` first.',
      );
    isSpent = isSingleUse(items);
    let rows = 0;
    for await (const item of items) {
      for (const batch of batchesIn(item, rows)) {
        rows += batch.numRows;
        yield batch;
      }
    }
  }
  const size = { label: 'stream', rows: Number.POSITIVE_INFINITY };
  return scanNode(size, output, batches, (batch, position) =>
    conformed(batch, output[position], config.caseSensitive),
  );
}
