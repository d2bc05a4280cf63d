import type { Table, Vector } from 'apache-arrow';

/** JavaScript arrays by column name, for the engines that work on JavaScript values. */
export function decodeColumns(table: Table): Record<string, unknown[]> {
  return Object.fromEntries(table.schema.names.map((name) => [name, decode(table.getChild(name) as Vector)]));
}

function decode(column: Vector): unknown[] {
  const values: unknown[] = [];
  for (let row = 0; row < column.length; row++) {
    const value: unknown = column.get(row);
    // Numbers are faster than bigints, and the data stays below 2^53.
    values.push(typeof value === 'bigint' ? Number(value) : value);
  }
  return values;
}
