import { DataType, type Table, type Vector } from 'apache-arrow';

/** JavaScript arrays by column name, for the engines that work on JavaScript values. */
export function decodeColumns(table: Table): Record<string, unknown[]> {
  return Object.fromEntries(table.schema.names.map((name) => [name, decode(table.getChild(name) as Vector)]));
}

/** Arrow's own decoding of a string is several times slower than Node's. */
function readerOf(column: Vector): (row: number) => unknown {
  if (!DataType.isUtf8(column.type) || column.data.length > 1) return (row) => column.get(row);
  const [data] = column.data;
  const { values, valueOffsets } = data;
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  return (row) =>
    data.getValid(row) ? bytes.toString('utf8', valueOffsets[row], valueOffsets[row + 1]) : null;
}

function decode(column: Vector): unknown[] {
  const read = readerOf(column);
  const values: unknown[] = [];
  for (let row = 0; row < column.length; row++) {
    const value = read(row);
    // Numbers are faster than bigints, and the data stays below 2^53.
    values.push(typeof value === 'bigint' ? Number(value) : value);
  }
  return values;
}
