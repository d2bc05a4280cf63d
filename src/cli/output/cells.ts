import type * as arrow from 'apache-arrow';
import { readerOf } from '../../columns/reader.ts';
import { textWriter } from '../../types/cast/to-string.ts';
import { formatTimestamp } from '../../types/datetime-text.ts';
import { formatFloating } from '../../types/float.ts';
import { fieldsFromArrow } from '../../types/from-arrow.ts';
import {
  containsType,
  innerTypes,
  isNested,
  isNumeric,
  type SqlType,
  STRING,
  type StructField,
} from '../../types/sql-type.ts';
import { type TimeZone, UTC } from '../../types/time-zone.ts';
import type { MapEntry, Reader, Value } from '../../types/value.ts';

export type CellWriter = (value: Value) => string;

/** A table as values, with the types that Spark lacks already turned to text. */
export interface Cells {
  readonly fields: readonly StructField[];
  rows(): Iterable<readonly Value[]>;
}

function isOpaque(type: SqlType): boolean {
  return containsType(type, ({ kind }) => kind === 'opaque');
}

export function cellsOf(table: arrow.Table): Cells {
  const fields = fieldsFromArrow(table.schema.fields);
  const readerAt = (batch: arrow.RecordBatch, column: number): Reader => {
    if (!isOpaque(fields[column].type)) return readerOf(batch.data.children[column]);
    const vector = batch.getChildAt(column);
    return (row) => vector?.get(row)?.toString() ?? null;
  };
  return {
    fields: fields.map((field) => (isOpaque(field.type) ? { ...field, type: STRING } : field)),
    *rows() {
      for (const batch of table.batches) {
        const readers = fields.map((_, column) => readerAt(batch, column));
        for (let row = 0; row < batch.numRows; row++) yield readers.map((read) => read(row));
      }
    },
  };
}

/** Text that other programs read back exactly. A zone shows timestamps as its clocks do; without one they are ISO, in UTC. */
export function plainWriter(type: SqlType, zone?: TimeZone): CellWriter {
  if (isNested(type)) return jsonWriter(type);
  if (type.kind === 'binary') return (bytes) => Buffer.from(bytes as Uint8Array).toString('base64');
  if (type.kind === 'double') return (value) => (Object.is(value, -0) ? '-0' : String(value));
  if (type.kind === 'float') return (value) => String(Number(formatFloating(value as number, 'float')));
  if (type.kind === 'timestamp' && !zone)
    return (value) => `${formatTimestamp(value as bigint, type, UTC).replace(' ', 'T')}Z`;
  return textWriter(type, { mode: 'ansi', clock: { zone: zone ?? UTC, now: () => 0n } });
}

function presentJsonWriter(type: SqlType): CellWriter {
  const inner = innerTypes(type).map(jsonWriter);
  if (type.kind === 'array') return (elements) => `[${(elements as Value[]).map(inner[0])}]`;
  if (type.kind === 'struct') {
    const names = type.fields.map(({ name }) => JSON.stringify(name));
    return (fields) => `{${(fields as Value[]).map((field, i) => `${names[i]}:${inner[i](field)}`)}}`;
  }
  if (type.kind === 'map') {
    const keyText = plainWriter(type.key);
    return (entries) =>
      `{${(entries as MapEntry[]).map(([key, value]) => `${JSON.stringify(keyText(key))}:${inner[1](value)}`)}}`;
  }
  const text = plainWriter(type);
  const isBare = (value: Value): boolean => typeof value !== 'number' || Number.isFinite(value);
  return (value) =>
    (isNumeric(type) || type.kind === 'boolean') && isBare(value) ? text(value) : JSON.stringify(text(value));
}

/** Integers and decimals keep all their digits. NaN and the infinities, which JSON lacks, become strings. */
export function jsonWriter(type: SqlType): CellWriter {
  const write = presentJsonWriter(type);
  return (value) => (value === null ? 'null' : write(value));
}
