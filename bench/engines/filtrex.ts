import type { Table } from 'apache-arrow';
import { compileExpression, type Operators } from 'filtrex';
import { decodeColumns } from '../data/decode.ts';
import type { Workload } from '../workloads/workload.ts';
import type { Prepared } from './engine.ts';

type Row = Record<string, unknown>;

// Its own comparisons refuse null, and guarding each with `exists` takes three times as long.
const operators: Operators = {
  '==': (value: unknown, constant: unknown): boolean => value === constant,
  '!=': (value: unknown, constant: unknown): boolean => value !== null && value !== constant,
  '<': (value: number | null, constant: number): boolean => value !== null && value < constant,
  '<=': (value: number | null, constant: number): boolean => value !== null && value <= constant,
  '>': (value: number | null, constant: number): boolean => value !== null && value > constant,
  '>=': (value: number | null, constant: number): boolean => value !== null && value >= constant,
};

export function prepare(table: Table, { filtrex, members = new Set() }: Workload): Prepared {
  if (filtrex === undefined) return { forms: [] };
  // These beat its own `~=` and `in`, which build a RegExp or an array for every row.
  const extraFunctions = {
    contains: (text: string | null, part: string): boolean => text?.includes(part) ?? false,
    startsWith: (text: string | null, prefix: string): boolean => text?.startsWith(prefix) ?? false,
    isMember: (value: unknown): boolean => members.has(value),
  };
  const matches: (row: Row) => unknown = compileExpression(filtrex, { extraFunctions, operators });
  const rows = toRows(table);

  function count(): number {
    let kept = 0;
    // filtrex returns its errors, and those are truthy.
    for (let i = 0; i < rows.length; i++) if (matches(rows[i]) === true) kept++;
    return kept;
  }
  return { forms: [{ label: 'objects', count }] };
}

function toRows(table: Table): Row[] {
  const columns = Object.entries(decodeColumns(table)).map(([name, values]) => ({ name, values }));
  const rows: Row[] = [];
  for (let index = 0, end = table.numRows; index < end; index++) {
    const row: Row = {};
    for (const column of columns) row[column.name] = column.values[index];
    rows.push(row);
  }
  return rows;
}
