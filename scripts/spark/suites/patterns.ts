/** Datetime patterns, for formatting and for parsing. */
import { each, quote, type Suite, table, values, words } from '../cases.ts';

const INSTANTS = table({
  'ts TIMESTAMP': words(`
    2023-08-06T07:05:09.012345 2024-12-31T20:00:00 2000-01-01T08:00:00.9 0987-03-15T23:59:59 -0044-03-15T12:00:00
    +12345-06-07T08:09:10`),
});

const LETTERS = [...'GyDMLdQqEFahKkHmsSVzOXxZ'].flatMap((letter) =>
  [1, 2, 3, 4, 5].map((n) => letter.repeat(n)),
);
const FORMATS = [
  ...LETTERS,
  ...words(
    "Y w W u e c A n N B p b I T yyyyyy yyyyyyy SSSSSS SSSSSSSSS SSSSSSSSSS yyyyMMdd yyyy[-MM] '' 'y' 'it''s' ' # { ] [y 年y",
  ),
  '',
  "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  'EEE, d MMM yy h:mm a',
];

/** Pattern, then `|`-separated inputs. */
const PARSES: Record<string, string> = {
  'yyyy-MM-dd':
    '2023-08-01|2023-8-1|2023-02-30|2023-08-01 12:00| 2023-08-01|23-08-01|+12345-01-01|1582-10-10|0000-01-01|x|',
  'y-M-d': '2023-8-1|2023-08-01|23-8-1|-1-1-1|2023-008-1|2023-13-1',
  yyyyMMdd: '20230801|2023081|202308011|20231301',
  yyyyMMddHHmmss: '20230801123045|2023080112304',
  'dd/MM/yy': '01/08/23|31/12/99|01/01/00|01/08/2023',
  'MM/dd/yyyy': '08/01/2023|13/01/2023|8/1/2023|02/29/2023',
  'd MMM yyyy': '1 Aug 2023|01 aug 2023|1 AUG 2023|1 August 2023|1 Sept 2023',
  'MMMM d, yyyy': 'August 1, 2023|Aug 1, 2023|may 31, 2023',
  'yyyy-DDD': '2024-366|2023-366|2023-001|2023-1',
  yyyy: '2023|23|20233',
  'MM-dd': '08-01|02-29',
  'HH:mm': '12:30|24:00|7:05|23:60',
  'yyyy-MM-dd HH:mm:ss':
    '2023-08-01 12:30:45|2023-08-01 12:30:60|2023-08-01T12:30:45|2023-08-01 12:30:45.5|2023-08-01',
  'yyyy-MM-dd hh:mm a':
    '2023-08-01 12:30 AM|2023-08-01 12:30 pm|2023-08-01 01:30 PM|2023-08-01 13:30 PM|2023-08-01 00:30 AM',
  'h:mm': '12:30|1:30',
  'K a': '0 PM|11 AM|12 AM',
  k: '24|1|0',
  'ss.SSS': '01.5|01.123|01.1234|01.|01',
  'ss.SSSSSSSSS': '01.123456789|01.000001',
  "yyyy-MM-dd'T'HH:mmXXX":
    '2023-08-01T23:30Z|2023-08-01T23:30-05:30|2023-08-01T23:30+0530|2023-08-01t23:30z|2023-08-01T23:30',
  'HH X': '12 Z|12 +05|12 -0530',
  'HH Z': '12 +0000|12 -0800|12 Z',
  'HH xxx': '12 +00:00|12 Z',
  'HH O': '12 GMT+8|12 GMT',
  'HH VV': '12 Asia/Tokyo|12 UTC|12 +01:00|12 Nowhere',
  'HH z': '12 UTC|12 PST|12 GMT',
  'yyyy-MM-dd[ HH:mm[:ss]]': '2023-08-01|2023-08-01 12:30|2023-08-01 12:30:45|2023-08-01 12',
  'yyyy G': '0044 BC|2023 AD',
  'yyyy-MM-dd D': '2023-02-01 32|2023-02-01 33',
  'EEE yyyy': 'Tue 2023',
  'yyyy Q': '2023 3',
  'YYYY-ww': '2023-31',
};

const PARSERS = words('to_date try_to_date to_timestamp try_to_timestamp to_timestamp_ntz unix_timestamp');

export const patterns: Suite = [
  values(INSTANTS, each`date_format(ts, ${FORMATS.map(quote)})`, 'America/Los_Angeles'),
  ...Object.entries(PARSES).map(([pattern, inputs]) =>
    values(table({ 's STRING': inputs.split('|') }), each`${PARSERS}(s, ${quote(pattern)})`),
  ),
  values(
    table({ 's STRING': ['2023', '08/2023', 'x', '2023'], 'f STRING': ['yyyy', 'MM/yyyy', 'yyyy', null] }),
    each`${PARSERS}(s, ${words('f NULL')}) ; ${PARSERS}(DATE '2023-08-01', f) ; date_format('2023-08-01', f) ; from_unixtime(0, f)`,
  ),
];
