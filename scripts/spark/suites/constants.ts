/** Columns against literals at the edges, where an optimizer is tempted to change the comparison's type. */
import { each, filters, type Suite, table, values, words } from '../cases.ts';

const ORDER = words('= < >=');
const ALL = words('= != < <= > >= <=>');

const NUMBERS = table({
  'ti TINYINT': [0, 1, 2, -1, -2, 127, -128, 100],
  'i INT': [0, 1, 2, -1, -2, 2147483647, -2147483648, 16777217, 16777216],
  'l BIGINT': words('0 1 2 -1 -2 9223372036854775807 -9223372036854775808 9007199254740992 9007199254740993'),
  'f FLOAT': ['-0.0', 1, 0.1, 1.5, -1.5, 'Infinity', '-Infinity', 'NaN', 16777216, 0],
  'd DOUBLE': ['-0.0', 1, 0.1, 1.5, -1.5, 'Infinity', '-Infinity', 'NaN', 9007199254740992, 0],
  'p DECIMAL(9,2)': words('0 1 0.1 1.5 -1.5 9999999.99 -9999999.99 1.01 -0.05'),
  'r DECIMAL(38,10)': words('0 1 0.1 1.5 -1.5 9007199254740993 -1e27 1.0000000001 18446744073709551616'),
});

const LITERALS: Record<string, string[]> = {
  ti: words("1 127 128 -128 -129 1.5 -1.5 127.5 1e0 300L '1' '300' '1.5'"),
  i: words(
    "1.0 1.5 -1.5 2147483647 2147483648 -2147483649 2147483646.5 1.5e0 16777216F 1e30 '2.9' double('NaN')",
  ),
  l: words(
    "1.5 9007199254740993 9007199254740992D 9007199254740993.0 9223372036854775807 9223372036854775808 9223372036854775807D -1e19 1F '9007199254740993'",
  ),
  f: words("0 -0.0D 0.1 0.1F 0.1D 1.5 16777217 16777217L 1e39 1e-50 '0.1' float('NaN') double('inf')"),
  d: words("0 -0.0D 0.1 0.1F 9007199254740993 '0.1' 'NaN' double('NaN') double('-inf') NULL"),
  p: words(
    "1 0.1 1.005 -0.055 1.500 9999999.99 9999999.995 10000000 -1e7 0.1D 0.1F '1.01' 99999999999999999999",
  ),
  r: words(
    `1 1.00000000005 9007199254740992D 18446744073709551616 '9007199254740992' ${'9'.repeat(38)} 0.1${'0'.repeat(30)}1`,
  ),
};

const TIMES = table({
  'dt DATE': words(
    '2022-12-31 2023-01-01 2023-07-31 2023-08-01 2023-08-02 2023-12-31 2024-01-01 1969-12-31 0001-01-01',
  ),
  'ts TIMESTAMP': words(`
    2022-12-31T23:59:59.999999 2023-01-01T00:00:00 2023-01-01T08:00:00 2023-07-31T18:30:00 2023-08-01T00:00:00
    2023-08-01T07:00:00 2023-08-01T23:59:59.999999 2023-08-02T06:59:59.999999 2024-01-01T00:00:00 1969-12-31T23:59:59.5`),
  'nt TIMESTAMP_NTZ': words(
    '2022-12-31T23:59:59.999999 2023-01-01 2023-08-01 2023-08-01T12:00:00 2023-08-02 2024-01-01',
  ),
});

const TIME_CASES = each`
  year(${words('dt ts nt')}) ${words('= != <= >')} 2023 ; ${words('to_date(ts) date(nt)')} ${words('= != < >')} '2023-08-01'
  ${words('dt ts nt')} ${words('= >')} ${["'2023-08-01 12:00'", "DATE '2023-08-01'", "TIMESTAMP '2023-08-01'", "TIMESTAMP_NTZ '2023-08-01 12:00'"]}`;

const TEXT = table({
  's STRING': [
    '',
    'a',
    'aa',
    'ab',
    'aba',
    'Ab',
    'b',
    'a%',
    'a_b',
    'a\nb',
    'a\\b',
    'é',
    '😀',
    'a😀b',
    'abcdefghij',
    'İ',
    'ß',
  ],
  'b BOOLEAN': [true, false, true, false],
});

export const constants: Suite = [
  values(NUMBERS, [
    ...Object.entries(LITERALS).flatMap(([name, literals]) => each`${name} ${ORDER} ${literals}`),
    ...each`
      ${words('1.5 2147483648')} ${ALL} ${words('i p')} ; ${words('f d')} ${words('!= <= > <=>')} ${words("0 double('NaN')")}
      ${words('ti i l f d p')} ${['IN', 'NOT IN']} (${['1, 2', '1, NULL', '0.1, 1.5, 0', "'1', '02'", "0D, double('NaN')", '1, 4294967298']})
      ${words('ti l f d p')} IN (0, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, ${words("-2 NULL 9007199254740993 float('NaN')")})
      CAST(${words('ti l f p')} AS ${words('INT DOUBLE')}) ${words('= >')} 1 ; ${['i + 1', '-i', 'i * 2', 'abs(l)']} > 1`,
  ]),
  filters(
    NUMBERS,
    each`
      ${['', 'NOT ']}(${words('ti i l f d p')} ${['> 1.5', '<= 1e300', '!= 99999999999', '= NULL', 'BETWEEN -1.5 AND 1', 'BETWEEN 2 AND 1']})
      ${['', 'NOT ']}(${[
        'i = 1 OR i = 2 OR i = -2',
        'i = 1 OR i = NULL',
        "i = 1 OR i = '02' OR i = 1.5",
        'i != 1 AND i != 2 AND i != 0',
        'i IN (1, 2) OR i IN (0, NULL)',
        'i IN (1, 2) AND i IN (2, 0)',
        'i > 0 AND i > 1 AND i <= 16777216',
        'i > 1 AND i < 2',
        'i = 1 AND i = 2',
        'i < 1 OR i >= 1',
        'i = i',
        'd = d',
        'd <=> d',
        'd < 0 OR d >= 0',
        'd > 1 AND d < 1e308',
        "d >= 0 AND d <= double('NaN')",
        'f = 0.1 OR f = 0.1F OR f = 1',
        'l = 9007199254740993 OR l = 1D',
        'l = 9007199254740993 OR l = 1F OR l = 2',
        'p >= 0.1 AND p < 1.005',
        'i > 0 AND NULL',
        'i > 0 OR NULL',
        'i > 0 OR TRUE',
        '(i > 1.5) IS NULL',
        '(ti > 300) IS NULL',
        '(ti = 1.5) <=> FALSE',
        'if(i > 0, NULL, TRUE)',
        'coalesce(i > 0, TRUE)',
        'i > 0 AND (i > 0 OR d > 0)',
      ]})`,
  ),
  values(TIMES, [
    ...TIME_CASES,
    ...each`
      year(dt) ${words('= < >=')} ${words("1 0 -1 2023.5 '2023' 10000000 2147483647 NULL")} ; year(dt) IN (2022, 2024) ; 2023 < year(ts)
      year(ts) ${['', 'NOT ']}BETWEEN 2023 AND 2024 ; to_date(ts) ${words('= <=>')} ${words("'1969-12-31' 'x' NULL dt")}
      ${words('dt ts')} ${words('= <')} ${words("'2023' 'x' '' 2023")} ; ${words('dt ts')} IN (${["'2023-08-01', '2023-1-1'", "DATE '2023-08-01', NULL"]})
      ${words('dt ts')} BETWEEN '2023-01-01' AND '2023-08-01' ; dt LIKE '2023-%' ; date_trunc('month', ts) = '2023-08-01'`,
  ]),
  ...words('America/Los_Angeles Asia/Kolkata').map((zone) => values(TIMES, TIME_CASES, zone)),
  values(
    TEXT,
    each`
      s ${['LIKE', 'ILIKE']} '${['', ...words('% %% _ __ _% %_ a a% %a %a% a%a a%b a_b %a%b% _b% %b_ A% É %😀% abcdefgh% %cdefghij i% SS')]}'
      s LIKE ${words(String.raw`'a\%' 'a\_b' r'a\\b' r'%\%' r'a\b' r'a\\\b' 'a\\' 'a.b' '[a]' 'a*' '%\n%' NULL s 1`)}
      s LIKE ${words("'a!%' 'a!_b' 'a!!' 'a!b' 'a!' r'a\\b'")} ESCAPE '!' ; s LIKE 'a%%' ESCAPE ${words("'%' '' 'ab' 'a' '_'")}
      s ${['', 'NOT ']}${words('LIKE ILIKE')} ${words('ANY ALL SOME')} (${["'a%', '%b'", "'a%', NULL"]}) ; s LIKE ANY () ; s LIKE ALL (s, 'a%')
      s NOT LIKE ${words("'%' 'a%' ''")} ; 'aba' LIKE s ; s ${ALL} ${words("'' 'ab'")} ; s ${['IN', 'NOT IN']} ('', 'é', ${words("'abcdefghij' NULL 1")})
      b ${words('= < <=>')} ${words("TRUE FALSE 1 0 2 1.0 'true' 'x' NULL")} ; b IN (TRUE, NULL)`,
  ),
];
