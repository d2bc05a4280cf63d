/** The rules of Spark's that a reader of its source is least sure of, each put to it directly. */
import { each, filters, type Suite, table, values, words } from '../cases.ts';

const KEYWORDS = words(`
  date end timestamp interval year day order group select from where table user values case when then else and or not in is
  like between null true cast all any left filter exists escape div current_date`);

const NAMES = table({
  'Age INT': [1, 2],
  '`1st` INT': [1, 2],
  '`2023_total` INT': [1, 2],
  '`1d` INT': [2, 1],
  '`1e` INT': [1, 2],
  '`12` INT': [1, 2],
});

const DATA = table({
  'a INT': [1, 2, 3, 4, 5],
  'b INT': [1, 0, 3, 5, 5],
  'p BOOLEAN': [true, false, true, false],
  'f FLOAT': [0.1, 0.5, 16777216],
  'd DOUBLE': [0.1, 0.5, 16777216],
  'm DECIMAL(5,2)': ['0.1', '0.5', '2'],
  'w DECIMAL(20,0)': ['9007199254740993', '2', '3'],
  's STRING': ['12', 'dd', '\\d'],
  'n STRING': ['01', '2.9', '3', '4.0', ' 5'],
  'dt DATE': ['2023-08-01', '2023-08-02'],
  'ts TIMESTAMP': ['2023-08-01', '2023-08-01 12:00:00'],
  'bin BINARY': ['61', '62'],
});

export const rules: Suite = [
  // Names ignore case, may start with a digit, and may be most keywords.
  filters(NAMES, each`${words('age AGE `aGe` 1st 1ST 2023_total 1d `1d` 1e 12 `12`')} = 1`),
  filters(
    table(Object.fromEntries(KEYWORDS.map((word) => [`\`${word}\` INT`, [1, 2]]))),
    each`${KEYWORDS} = 1 ; 1 < ${KEYWORDS} ; CASE WHEN end = 1 THEN end ELSE date END = 1 ; date IN (1) AND interval > 0`,
  ),
  filters(
    DATA,
    each`
      s RLIKE ${words(String.raw`'\d+' '\\d+' r'\d+'`)} ; '\d+' = 'd+'
      !a = b ; NOT a = b ; (!a) = b ; !p = p ; a & 4 = 4 ; a & (4 = 4) ; a = 3--1 ; a--1 = 2
      a > 1 ${['oops', 'AS oops', '`o o`', 'oops again', "'oops'", 'AND', 'OR', 'NOT', 'END', 'AS (x, y)']} ; p q
      f = 0.1 ; f = 0.1F ; f = 0.5 ; f > 0.1 ; d = 0.1
      a = '01' ; a IN ('01') ; a = '01' OR a = '02' ; a IN ('01', '02') ; n = 1 ; n IN (1) ; 1 = '01' ; 1 IN ('01')`,
  ),
  // A string against another type.
  values(
    DATA,
    each`
      n ${words('= >')} ${words('a 2 2L 2.0 2.5 2D')} ; '2.9' > 2 ; 2 > '1.0' ; a = '3000000000' ; f = '0.1' ; f = '16777217' ; d = '0.1' ; m = '0.1'
      m = '0.101' ; w = '9007199254740992' ; w = '2.4' ; dt = '2023-08-01 12:00:00' ; dt < '2023-08-01 12:00:00' ; ts = '2023-08-01'
      p = 'yes' ; bin = 'a' ; ${words('a f m dt ts p')} = 'x' ; coalesce(a, n) ; CASE WHEN p THEN a ELSE n END`,
  ),
];
