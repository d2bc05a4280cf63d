/** One column of each type. A row holds like values (one, zero, the extremes), so that comparisons can hit. */
import { table } from '../cases.ts';
import type { Cell, TableData } from '../recording.ts';

const COLUMNS: Record<string, Cell[]> = {
  'bo BOOLEAN': [true, false, true, false, true, false, true],
  'ti TINYINT': [1, 0, -7, 2, 127, -128, -1],
  'si SMALLINT': [1, 0, -7, 300, 32767, -32768, -1],
  'i INT': [1, 0, -7, 16777217, 2147483647, -2147483648, -1],
  'l BIGINT': ['1', '0', '-7', '16777217', '9223372036854775807', '-9223372036854775808', '-1'],
  'f FLOAT': [1, '-0.0', -7.5, 0.1, 'NaN', '-Infinity', 16777216],
  'd DOUBLE': [1, 0, -7.5, 0.1, 'NaN', -1e300, 'Infinity'],
  'p DECIMAL(5,2)': ['1', '0', '-7.5', '0.1', '999.99', '-999.99', '-1'],
  'q DECIMAL(20,0)': ['1', '0', '-7', '16777217', '9223372036854775808', '-99999999999999999999', '-1'],
  'r DECIMAL(38,18)': ['1', '0', '-7.5', '0.1', '99999999999999999999.5', '-0.000000000000000001', '-1'],
  's STRING': ['1', '0', '-7.5', '0.1', '2023-08-01', 'abc', ' -1 '],
  'bin BINARY': ['31', '', '00', 'c3a9', '3132', '616263', '7f'],
  'dt DATE': [
    '1970-01-02',
    '1970-01-01',
    '1969-12-25',
    '2024-02-29',
    '2023-08-01',
    '0001-01-01',
    '2023-01-31',
  ],
  'ts TIMESTAMP': [
    '1970-01-01 00:00:01',
    '1970-01-01 00:00:00',
    '1969-12-31 23:59:52.5',
    '2024-02-29 12:30:45.123456',
    '2023-08-01 00:00:00',
    '1582-10-10 00:00:00',
    '2023-01-31 23:59:59',
  ],
  'nt TIMESTAMP_NTZ': [
    '1970-01-02 00:00:00',
    '1970-01-01 00:00:00',
    '1969-12-31 23:59:52.5',
    '2024-02-29 12:30:45.123457',
    '2023-08-01 00:00:00',
    '1899-12-31 01:02:03',
    '2041-07-04 12:00:00',
  ],
  'ds INTERVAL DAY TO SECOND': [
    '0 00:00:01',
    '0 00:00:00',
    '-0 00:00:07.5',
    '1 02:03:04.000005',
    '36500 00:00:00',
    '-400 12:00:00',
    '-1 00:00:00',
  ],
  'ym INTERVAL YEAR TO MONTH': ['0-1', '0-0', '-0-7', '1-0', '100-11', '-20-6', '-0-1'],
  'ar ARRAY<INT>': [[1], [], [-7, null], [1, 2, 3], [2147483647], [null], [1, 2]],
  'st STRUCT<a: INT, b: STRING>': [
    { a: 1, b: '1' },
    { a: 0, b: '' },
    { a: -7, b: null },
    { a: null, b: 'x' },
    { a: 1, b: 'é' },
    { a: null, b: null },
    { a: -1, b: 'a, b' },
  ],
  'mp MAP<STRING, INT>': [[['a', 1]], [], [['1', null]], [['', 0]], [['k', -1]], [['é', 2]], [['A', 3]]],
};

export const NAMES: string[] = Object.keys(COLUMNS).map((ddl) => ddl.split(' ')[0]);
export const TYPES: string[] = Object.keys(COLUMNS).map((ddl) => ddl.slice(ddl.indexOf(' ') + 1));
export const EVERY_TYPE: TableData = table(COLUMNS);

// Which of the values above meet in each row of PAIRS; 7 is NULL.
const LEFT = [0, 1, 2, 3, 4, 5, 4, 2, 0, 3, 7];
const RIGHT = [0, 1, 2, 3, 4, 6, 2, 1, 7, 5, 1];

/** Each column twice: `i` for the left operand and `i2` for the right. */
export const PAIRS: TableData = table(
  Object.fromEntries(
    Object.entries(COLUMNS).flatMap(([ddl, cells]) => [
      [ddl, LEFT.map((row) => cells[row])],
      [ddl.replace(' ', '2 '), RIGHT.map((row) => cells[row])],
    ]),
  ),
);

/** `make(left, right)` for each ordered pair of the named columns of PAIRS. */
export function orderedPairs(names: string[], make: (left: string, right: string) => string): string[] {
  return names.flatMap((left) => names.map((right) => make(left, rightName(right))));
}

/** The same for symmetric operators: each pair once, with alternating sides. */
export function unorderedPairs(names: string[], make: (left: string, right: string) => string): string[] {
  return names.flatMap((a, i) =>
    names.slice(i).map((b, j) => (j % 2 ? make(a, rightName(b)) : make(b, rightName(a)))),
  );
}

function rightName(name: string): string {
  return name === 'NULL' ? name : `${name}2`;
}
