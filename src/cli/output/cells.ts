import * as arrow from 'apache-arrow';
import { buildData } from '../../columns/build.ts';
import { readerOf } from '../../columns/reader.ts';
import { textWriter } from '../../types/cast/to-string.ts';
import { formatTimestamp } from '../../types/datetime-text.ts';
import { formatFloating } from '../../types/float.ts';
import { fieldsFromArrow, typeOfField } from '../../types/from-arrow.ts';
import {
  containsType,
  innerTypes,
  isNested,
  isNumeric,
  type SqlType,
  STRING,
  type StructField,
  withInnerTypes,
} from '../../types/sql-type.ts';
import { type TimeZone, UTC } from '../../types/time-zone.ts';
import type { MapEntry, Reader, Value } from '../../types/value.ts';
import { opaqueReader } from './opaque.ts';

export type CellWriter = (value: Value) => string;

/** A table as values, with the types that Spark lacks already turned to text. */
export interface Cells {
  readonly fields: readonly StructField[];
  rows(): Iterable<readonly Value[]>;
}

function shownType(type: SqlType): SqlType {
  if (type.kind === 'opaque') return STRING;
  return isNested(type) ? withInnerTypes(type, innerTypes(type).map(shownType)) : type;
}

function unionReader({ type, children, typeIds, valueOffsets }: arrow.Data): Reader {
  const { children: members, typeIdToChildIndex } = type as arrow.Union;
  const readers = children.map((child) => readerOf(shownData(child)));
  const writers = fieldsFromArrow(members).map((member) => plainWriter(shownType(member.type)));
  return (row) => {
    const member = typeIdToChildIndex[typeIds[row]];
    const value = readers[member](valueOffsets ? Number(valueOffsets[row]) : row);
    return value === null ? null : writers[member](value);
  };
}

/** The chunk, with text wherever it holds a type that Spark lacks. */
function shownData(data: arrow.Data): arrow.Data {
  const { type, offset, length, nullCount, dictionary } = data;
  const sqlType = typeOfField(new arrow.Field('', type));
  if (!containsType(sqlType, ({ kind }) => kind === 'opaque')) return data;
  if (dictionary || isNested(sqlType)) {
    const entries = dictionary && new arrow.Vector(dictionary.data.map(shownData));
    return new arrow.Data(type, offset, length, nullCount, data, data.children.map(shownData), entries);
  }
  const read = arrow.DataType.isUnion(type) ? unionReader(data) : opaqueReader(data);
  return buildData(
    STRING,
    Array.from({ length }, (_, row) => read(row)),
  );
}

export function cellsOf({ schema, batches }: arrow.Table): Cells {
  return {
    fields: fieldsFromArrow(schema.fields).map(({ name, type }) => ({ name, type: shownType(type) })),
    *rows() {
      for (const { data, numRows } of batches) {
        const readers = data.children.map((child) => readerOf(shownData(child)));
        for (let row = 0; row < numRows; row++) yield readers.map((read) => read(row));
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
