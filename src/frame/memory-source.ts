import type * as arrow from 'apache-arrow';
import { batchesOf, type Data, locate, viewOf } from '../api/data.ts';
import { environmentOf } from '../api/environment.ts';
import { fromRows } from '../api/from-rows.ts';
import type { Options } from '../api/options.ts';
import type { Config } from '../api/read-options.ts';
import { readSchema, type Schema } from '../api/schema.ts';
import { arrowField, buildData } from '../columns/build.ts';
import { FilterError } from '../errors/filter-error.ts';
import { code } from '../errors/quote.ts';
import { isRecord } from '../types/from-js.ts';
import { sameType } from '../types/sql-type.ts';
import { withFreeIds } from './plan/attributes.ts';
import type { Attribute, NodeOf } from './plan/node.ts';
import type { Source } from './source.ts';

/** What a stream may give: Arrow data, one plain object, or an array of them. */
export type StreamItem = arrow.RecordBatch | arrow.Table | object;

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

function attributesOf(schema: Schema): Attribute[] {
  const attributes = readSchema(schema).map(({ name, type }, i) => {
    return { id: name, type, field: typeof schema === 'string' ? arrowField(name, type) : schema.fields[i] };
  });
  return withFreeIds(attributes);
}

/** A batch's column in the layout that the frame's schema promises. */
function conformed(batch: arrow.RecordBatch, { field, type }: Attribute, caseSensitive: boolean): arrow.Data {
  const located = locate({ path: [field.name], type }, batch.schema, caseSensitive);
  const view = viewOf(batch, located);
  if (String(view.data.type) === String(field.type)) return view.data;
  if (sameType(located.type, type) && String(field.type) === String(arrowField('', type).type)) {
    return buildData(
      type,
      Array.from({ length: batch.numRows }, (_, row) => view.read(row)),
      field.type,
    );
  }
  throw new FilterError(
    'DATA_MISMATCH',
    `Column ${code(field.name)} is ${view.data.type} in the data, but ${field.type} in the schema.`,
  );
}

function scanNode(
  label: string,
  rows: number,
  schema: Schema,
  { caseSensitive }: Config,
  batches: () => Iterable<arrow.RecordBatch> | AsyncIterable<arrow.RecordBatch>,
): NodeOf<'scan'> {
  const output = attributesOf(schema);
  const source: Source = {
    label,
    rows,
    ids: output.map(({ id }) => id),
    async *scan({ columns: positions, profile }) {
      for await (const batch of batches()) {
        const isOwn = typeof schema !== 'string' && String(batch.schema.fields) === String(schema.fields);
        const columns = positions.map((i) =>
          isOwn ? batch.data.children[i] : conformed(batch, output[i], caseSensitive),
        );
        profile.bytesRead += columns.reduce((bytes, column) => bytes + column.byteLength, 0);
        for (let from = 0; from < batch.numRows; from += LONGEST_CHUNK) {
          const length = Math.min(LONGEST_CHUNK, batch.numRows - from);
          yield {
            length,
            columns: columns.map((column) => pieceOf(column, from, length)),
          };
        }
      }
    },
  };
  return { kind: 'scan', source, pushed: [], output };
}

export function tableScan(data: Data, schema: Schema | undefined, config: Config): NodeOf<'scan'> {
  const declared = schema === undefined ? [] : attributesOf(schema);
  const declaredOf = (name: string): { type: Attribute['type']; arrowType: arrow.DataType } | undefined => {
    const found = declared.find(({ field }) => field.name === name);
    return found && { type: found.type, arrowType: found.field.type };
  };
  const { schema: own, batches } = batchesOf(data, declaredOf, environmentOf([], config));
  const rows = batches.reduce((sum, batch) => sum + batch.numRows, 0);
  for (const { field, type } of declared) locate({ path: [field.name], type }, own, config.caseSensitive);
  return scanNode('memory', rows, schema ?? own, config, () => batches);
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
  let isSpent = false;
  return scanNode(
    'stream',
    Number.POSITIVE_INFINITY,
    schema,
    config,
    async function* (): AsyncIterable<arrow.RecordBatch> {
      if (isSpent)
        throw new FilterError(
          'STREAM_CONSUMED',
          'The stream has been read already. To use its rows again, call `cache()` first.',
        );
      isSpent = isSingleUse(items);
      for await (const item of items) {
        const isArrow = isRecord(item) && Array.isArray((item.schema as arrow.Schema | undefined)?.fields);
        const data = isArrow
          ? (item as unknown as arrow.Table)
          : fromRows(Array.isArray(item) ? item : [item], schema, options);
        yield* data.batches ?? [data];
      }
    },
  );
}
