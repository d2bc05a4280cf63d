/** The numeric functions at zero, the halves, the limits of each type and outside their domains. */
import { each, type Suite, table, values, words } from '../cases.ts';

const NUMBERS = table({
  'ti TINYINT': [0, 1, -1, 15, 25, -25, 127, -128],
  'i INT': [0, 1, -1, 15, 25, -250, 2147483647, -2147483648, 1000],
  'l BIGINT': words('0 1 -1 15 25 -250 9223372036854775807 -9223372036854775808 9007199254740993'),
  'f FLOAT': ['-0.0', 0.5, -0.5, 1.5, 2.5, 1.005, 1e10, '-Infinity', 'NaN', 0.1],
  'd DOUBLE': [
    '-0.0',
    0.5,
    -0.5,
    1,
    2.5,
    1.005,
    1e300,
    '-Infinity',
    'NaN',
    -8,
    0.49999999999999994,
    'Infinity',
  ],
  'p DECIMAL(6,3)': words('0 0.5 -0.5 1.5 2.5 1.005 999.999 -999.5 -0.001 25'),
  'r DECIMAL(38,2)': words(`0 0.5 -0.55 1.25 ${'9'.repeat(36)}.99`),
  's STRING': ['0', '1.5', '-2.5', 'x', '', '1e2'],
});

const OPERANDS = table({
  'i INT': [7, -7, 7, -7, 0, 7, 2147483647, -2147483648, 1, null],
  'j INT': [3, 3, -3, -3, 0, 0, 2, -1, 64, 0],
  'l BIGINT': words('7 -7 7 -7 0 7 9223372036854775807 -9223372036854775808 1'),
  'ti TINYINT': [7, -7, 7, -7, 0, 7, 127, -128, 1],
  'x DOUBLE': [7.5, -8, 1, -1, 0, '-0.0', 1e308, 'NaN', 'Infinity', 2],
  'y DOUBLE': [2, 0.5, 'NaN', 'Infinity', 0, -1, 1e308, 0, -3, 1],
  'p DECIMAL(5,2)': words('7.5 -7.5 7.5 -0.01 0 7 999.99 -999.99 1'),
  'dt DATE': words('2023-01-31 2024-02-29'),
  'ds INTERVAL DAY': ['1', '-2', '106751991'],
  'ym INTERVAL MONTH': ['1', '-13', '2147483647'],
});

const COLUMNS = words('ti i l f d p r s');
const REAL = words('sqrt cbrt exp ln log log10 log2 sin cos tan asin acos atan radians degrees');

const HALVES = table({
  'd DOUBLE': [0.285, 1.015, 2.675, -0.045, -0.004, 1234.5, 1e-9, 4503599627370497, 1.7976931348623157e308],
  'f FLOAT': [0.15, 0.25, 0.35, -2.675, -0.004, 16777216, 1e-9, 3.4e38],
});

export const math: Suite = [
  values(HALVES, each`${words('round bround')}(${words('d f')}, ${[0, 1, 2, 9, 400, -3, -308]})`),
  values(
    NUMBERS,
    each`
      ${words('abs sign negative positive round bround floor ceil')}(${[...COLUMNS, 'NULL']}) ; ${words('signum ceiling')}(${words('d p')})
      ${REAL}(${words('d i p')}) ; bit_count(${words('ti i l i>0 d s')}) ; pi() ; pi() * i
      ${words('round bround floor ceil')}(${words('ti i l f d p r')}, ${[2, -1]}) ; round(${words('i l d p r')}, ${[0, 1, -2, -10, -40, 40]})
      ${words('round bround floor ceil')}(${words('d p')}, ${words("NULL i 1.5 '1' 1L 1+1 -3")}) ; ${words('floor ceil')}(p, ${[-37, -38, -100]})`,
  ),
  values(
    OPERANDS,
    each`
      ${words('pow power atan2 hypot log')}(${['x, y', 'y, x', 'i, j', 'p, 2']})
      ${words('mod pmod try_mod try_add try_subtract try_multiply try_divide')}(${['i, j', 'l, j', 'ti, ti', 'x, y', 'p, j', 'p, 0.7', "i, '2'", "'x', i", 'i, NULL', 'i + 1, j']})
      ${words('shiftleft shiftright shiftrightunsigned')}(${words('ti i l p')}, ${words('j 31 32')})
      ${words('try_add try_subtract')}(${['dt, j', 'dt, ym', 'dt, ds', 'ds, ds', 'ym, ym', 'dt, dt']})
      ${words('try_multiply try_divide')}(${words('ds ym')}, ${words('j y')}) ; ${words('abs negative sign')}(${words('ds ym')})`,
  ),
];
