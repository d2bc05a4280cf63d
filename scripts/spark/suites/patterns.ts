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

/** Java's finer rules, which all the parsing functions share. */
const FINE_POINTS: Record<string, string> = {
  yyyy: '+2020|-2020|-0000|+02020|02020|-02020|-20|+300000',
  y: '+2020|-0|020|1234567890|99999999999999999999',
  yyy: '020|20|-020',
  yy: '20|-20|+20',
  DD: '1|01|001|0001',
  'L LLL': '8 Aug|8 Sep',
  yyyyMd: '2020111|20201111',
  yyyyMMd: '2020111|20201111',
  yMMdd: '2020111|120201111|202011',
  dMMyy: '10120|101120',
  ddMMy: '1012020|01012020',
  Hmm: '123|1230|12',
  HmmssS: '1230451|230451|123045123',
  ssSSS: '4512|45',
  yyyyMMddHHmmssSSS: '20200101123045123',
  'y GGGG': '1 Anno Domini|1 before christ|1 AD|0 Anno Domini',
  'y M[ G]': '44 3|44 3 BC',
  'yyyy[ yyyy]': '2020 2020|2020 2021|2020',
  '[yyyy-MM-dd][yyyy/MM/dd][[dd.]MM.yyyy': '2020-02-03|2020/02/03|03.02.2020|02.2020|',
  'MM D': '02 32|01 32|12 365|12 366|01 0',
  'H a': '1 PM|13 PM|0 AM',
  'H h': '13 1|13 2|13 0|0 12',
  'k K': '24 0|13 1|13 2|12 12',
  a: 'PM|am',
  'H:m:s': '1:2:3|-1:2:3|1:-2:3|1:2:61|001:002:003',
  "'o''clock' s.S": "o'clock 1.5|O'CLOCK 1.5|oclock 1.5",
  'HH x': '12 +00|12 +0030|12 +0530|12 -00|12 +19|12 +05:30',
  'HH XXXX': '12 +000030|12 +053015|12 +0530|12 +05|12 z',
  'HH ZZZZZ': '12 Z|12 -05:30:15|12 +18:00|12 +18:01',
  'HH O': '12 GMT+8:30|12 GMT+08|12 gmt-8:30:15|12 GMT+8:3|12 GMT+19|12 GMT+8:75|12 UTC',
  'HH OOOO': '12 GMT+8:30|12 GMT+08:00|12 GMT',
  'HH VV':
    '12 PST|12 CET|12 z|12 UT|12 GMT0|12 GMT+1|12 utc+01:00|12 +01:00:30|12 +0100|12 asia/tokyo|12 Etc/GMT+5|12 +18:30',
  'yyyy-MM z': words(`
    PST pdt EST CDT MST AKST HST HDT AST NST BRT BRST ART ARST COT COST WET WEST CET CEST EET EEST MSK MSD WAT CAT EAT SAST
    PKT PKST IST NPT ICT WIB SGT HKT HKST KST KDT JST JDT AWST AWDT AEST NZDT Z UT GMT+1 GMT+01:00 +01:00 Asia/Tokyo`)
    .map((zone) => `2023-07 ${zone}`)
    .join('|'),
  'HH zzzz': '12 Pacific Daylight Time|12 india standard time|12 Coordinated Universal Time|12 PST',
  "yyyy-MM-dd HH:mm XXX'['VV']'":
    '2020-01-01 10:00 +01:00[Asia/Tokyo]|2023-11-05 01:30 -08:00[America/Los_Angeles]',
};

const SESSION_ZONES = words(`
  UTC GMT Etc/UTC Etc/GMT+5 +05:30 GMT+1 PST America/New_York America/Sao_Paulo Europe/London Europe/Berlin Europe/Athens
  Asia/Kolkata Asia/Shanghai Asia/Tokyo Australia/Sydney`);

const SEASONS = table({ 'ts TIMESTAMP': words('2023-01-15 2023-07-15 2010-01-15 1950-01-15') });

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
  ...Object.entries(FINE_POINTS).map(([pattern, inputs]) =>
    values(table({ 's STRING': inputs.split('|') }), [`to_timestamp(s, ${quote(pattern)})`]),
  ),
  ...SESSION_ZONES.map((zone) =>
    values(SEASONS, ["date_format(ts, 'z|zzzz|VV|O|OOOO|X|x|Z|ZZZZ|ZZZZZ|xxxxx')"], zone),
  ),
  values(
    INSTANTS,
    each`
      date_format(ts, ${['y G yy', "''''", "'''a'''"].map(quote)}) ; ${words('date_format to_date')}(NULL, 'bad')
      ${PARSERS}(${words('ts ts::TIMESTAMP_NTZ date(ts)')}, 'bad')
      ${words('to_date to_timestamp_ntz unix_timestamp')}(20200101, 'yyyyMMdd')`,
    'America/Los_Angeles',
  ),
];
