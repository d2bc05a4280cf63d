/** CAST and TRY_CAST of each type to each, and of odd strings to all. */
import { each, type Suite, table, values, words } from '../cases.ts';
import type { Cell } from '../recording.ts';
import { EVERY_TYPE, NAMES, TYPES } from './every-type.ts';

const CASTS = ['CAST', 'TRY_CAST'];
const INTEGERS = words('TINYINT SMALLINT INT BIGINT');
const NUMBERS = [...INTEGERS, ...words('FLOAT DOUBLE DECIMAL DECIMAL(4,2) DECIMAL(38,10)')];
const DATETIMES = words('DATE TIMESTAMP TIMESTAMP_NTZ');
const YEAR_MONTH = each`INTERVAL ${['YEAR', 'MONTH', 'YEAR TO MONTH']}`;
const DAY_TIME = each`
  INTERVAL ${words('DAY HOUR MINUTE SECOND')} ; INTERVAL DAY TO ${words('HOUR MINUTE SECOND')}
  INTERVAL HOUR TO ${words('MINUTE SECOND')} ; INTERVAL MINUTE TO SECOND`;

/** Casts of the `|`-separated strings; the table is short so that a miss is easy to read. */
function fromStrings(texts: string, targets: string[]): Suite[number] {
  const cells: Cell[] = texts.split('|');
  return values(table({ 's STRING': cells }), each`CAST(s AS ${targets}) ; TRY_CAST(s AS ${targets[0]})`);
}

const EDGES = table({
  'd DOUBLE': [
    127.9,
    128,
    -128.9,
    2147483647.9,
    2147483648,
    2 ** 63,
    -(2 ** 63),
    1e19,
    0.005,
    1.005,
    2.5,
    3.5e38,
  ],
  'f FLOAT': [127.9, 32768, -0.9, 1e10, 1e7, 9999999, 0.001, 0.0001, 1.4e-45, 3.4028235e38, 1.1, 'Infinity'],
  'e DOUBLE': [
    1e7,
    9999999.5,
    0.001,
    0.00099,
    5e-324,
    Number.MAX_VALUE,
    1e21,
    123456789.125,
    '-0.0',
    1 / 3,
    100,
    1e-7,
  ],
  'p DECIMAL(30,10)': words(
    '127.9 128 -128.5 2147483648.5 9223372036854775807.9 1e-10 0 99.995 -0.005 1e19 0.1 1e-7',
  ),
  'l BIGINT': words(
    '128 -129 32768 2147483648 4294967297 9007199254740993 9223372036854 9223372036855 99 100 -1 0',
  ),
});

export const casts: Suite = [
  values(
    EVERY_TYPE,
    each`
      ${CASTS}(${NAMES} AS ${TYPES}) ; CAST(NULL AS ${TYPES})
      ${words('boolean tinyint smallint int bigint float double decimal string binary date timestamp')}(${words('i d s ts')})
      CAST(${words('ds i p')} AS ${DAY_TIME}) ; CAST(${words('ym i p')} AS ${YEAR_MONTH})
      CAST(CAST(ds AS ${DAY_TIME}) AS ${words('BIGINT DECIMAL(20,3)')}) ; CAST(CAST(ym AS ${YEAR_MONTH}) AS INT)
      ${CASTS}(ar AS ARRAY<${words('STRING TINYINT BOOLEAN DOUBLE DATE DECIMAL(3,1) ARRAY<INT>')}>)
      ${CASTS}(st AS STRUCT<${['x: STRING, y: INT', 'a: INT', 'b BIGINT, a DOUBLE']}>)
      ${CASTS}(mp AS MAP<${['STRING, STRING', 'INT, INT', 'STRING, BOOLEAN']}>)
      CAST(i AS ${words('BYTE SHORT INTEGER LONG REAL DEC NUMERIC(12,1) DECIMAL(12) VARCHAR(2) CHAR(3) TIMESTAMP_LTZ VOID')})
      CAST(i AS ${words('TEXT VARCHAR DECIMAL(39,0) DECIMAL(2,3) ARRAY INT(3) FLOAT8')}) ; s::INT ; i::STRING::DOUBLE ; -p::INT`,
  ),
  values(
    EDGES,
    each`CAST(${words('d f e p l')} AS ${[...NUMBERS, 'STRING', 'BOOLEAN']}) ; CAST(${words('p l')} AS TIMESTAMP)`,
  ),
  fromStrings(
    '| |0|-0|+1|007| 12 |\t3\n|1 2|--1|+|-|1.|.5|.|1.9|-1.9|1.2.3|1.x|\u00a01|\u00011\u007f',
    NUMBERS,
  ),
  fromStrings(
    '1e3|1E+2|1e-2|1e|e1|0x10|0x1p3|1d|1f|1L|1,000|1_000|１２|٣|1e400|1e-400|1e38|99.995|-0.0',
    NUMBERS,
  ),
  fromStrings(
    'NaN|nan|-NaN|+NaN|Infinity|infinity|-INF|+inf| inf |Infinit|NULL|true|1.0000000596046448',
    NUMBERS,
  ),
  fromStrings(
    '127|128|-128|-129|32767|32768|2147483647|2147483648|-2147483649|9223372036854775807|9223372036854775808|' +
      `-9223372036854775808|${'0'.repeat(40)}1|${'9'.repeat(39)}|0.${'3'.repeat(45)}`,
    NUMBERS,
  ),
  fromStrings('t|true|TRUE| True |y|yes|1|f|false|N|no|0|on|off|2|1.0|tr||\ttrue\n', ['BOOLEAN']),
  fromStrings(
    '2023|2023-8|2023-8-1|2023-08-01 | 2023-08-01|2023-08-01T|2023-08-01 junk|2023-08-01Tjunk|2023-08-01x|2023-08-|' +
      '20230801|23-08-01|2023/08/01|2023-02-29|2024-02-29|2023-13-01|2023-00-10|2023-008-01|2023-08 01||2023-04-31',
    DATETIMES,
  ),
  fromStrings(
    '0000-01-01|0001-01-01|-0001-12-31|+2023-08-01|9999-12-31|10000-01-01|+10000-01-01|1582-10-10|1500-02-29|' +
      '1900-02-29|294247-01-01|294248-01-01|5881580-07-11|5881580-07-12|999-01-01|epoch',
    DATETIMES,
  ),
  fromStrings(
    each`
      2023-08-01 ${words('1 12 1:2 1:2:3 12: 24:00:00 23:60:00 23:59:60 123:00:00 12:30:45. 12:30.5')}
      2023-08-01T12:30:45${words('.1 .120 .123456 .1234569 .123456789012 ,5')} ; 2023-08-01t12:30:45 ; 2023-08-01  12:30:45`.join(
      '|',
    ),
    DATETIMES,
  ),
  fromStrings(
    each`
      2023-08-01 12:30:45${words('Z z .5Z +01:00 -0130 +1 +1:0 +01:02:03 +18:00 +19:00 UTC GMT+8 UT-3')}
      2023-08-01 12:30:45 ${words('+05:30 UTC PST EST CET Europe/Paris europe/paris Mars/Base PM')}
      2023-08-01 12:30${words('Z +01:00')} ; 2023-08-01Z`.join('|'),
    DATETIMES,
  ),
  fromStrings(
    "1|-1|1-2|-1-2|+1-2|1-12| 1-2 |INTERVAL '1-2' YEAR TO MONTH|interval -'3' year|INTERVAL '14' MONTH|1 year|178956971|",
    YEAR_MONTH,
  ),
  fromStrings(
    "1|-25|1.5|1 2|1 02:03|-1 02:03:04.5|02:03|100:03:04|03:04.1234567|1 24:00:00|1:60|INTERVAL '2' DAY|" +
      "INTERVAL -'1 02:03:04' DAY TO SECOND|1 day|106751992",
    DAY_TIME,
  ),
];
