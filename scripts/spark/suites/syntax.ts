/** Literals, precedence, names, comments, and text that is no filter. */
import { each, filters, ONE_ROW, type Suite, table, values, words } from '../cases.ts';

const DATA = table({
  'a INT': [1, 2, 3, 0, -4, 6, null],
  'b INT': [2, 2, 1, 5, 3, null, 1],
  'p BOOLEAN': [true, true, false, false, null, true, false],
  'q BOOLEAN': [true, false, true, false, true, null, null],
  's STRING': ['a', 'b', "it's", '', 'ab', '1', null],
  '`my col` INT': [1, 2],
  '`x.y` INT': [0, 1],
  '`é` INT': [1, 1, 0],
});

const BINARY = words('+ - * / % DIV & | ^ << ||');

export const syntax: Suite = [
  values(
    ONE_ROW,
    each`
      ${words(`
        0 007 2147483647 2147483648 -2147483648 -2147483649 -(2147483648) 9223372036854775807 9223372036854775808 -9223372036854775808
        1. .5 1.50 0.00 00.10 0.001 -0.0 1e0 1E+2 1.e2 .5e-1 1e308 1e309 1e-400 -0e0 1Y 127y 128Y -128Y 1S 32768S 1L 1l 9223372036854775808L
        1F 1.5f 1e39F 1D 1e2d 1BD 1.50bd 1e2BD 1e-2BD 1e38BD 1.5L 0x10 1_000 1e 1.2.3 TRUE false Null unknown 0.1+0.2=0.3 0.1D+0.2D`)}
      ${'9'.repeat(38)} ; ${'9'.repeat(39)} ; 0.${'1'.repeat(38)} ; 0.${'1'.repeat(39)} ; - 2147483648 ; - -1 ; -+-1 ; ~~1
      '${words(String.raw`\' \" \\ \n \t \r \b \0 \Z \% \_ \d \f \u00e9 \u00e \U0001F600 \uD83D\uDE00 \101 \177 \201 \1 \x41 '' a''b " -- /*`)}'
      "${words(String.raw`a ' \" a""b`)}" ; '' ; 'a' 'b' ; 'a' "b" 'c' ; 'a'"b" ; 'a' /* c */ 'b' ; ${words(String.raw`r'\d' R"\n" r'\' r'a''b'`)} ; r'\n' '\n'
      ${words(`X'41' x'' X'141' X'4g' x"c3A9"`)} ; X '41' ; N'a' ; INT '1'
      DATE ${words("'2023-08-01' '2023-8' '2023' '2023-02-30' '' '-0001-01-01' \"2023-08-01\" 'epoch'")} ; date'2023-08-01 12:00'
      ${words('TIMESTAMP TIMESTAMP_NTZ TIMESTAMP_LTZ')} '${['2023-08-01', '2023-08-01 12:30:45.123456789', '2023-08-01T12:30:45+02:00', 'x']}'
      INTERVAL ${words("1 -2 '3' 1.5")} ${words('YEAR MONTHS WEEK DAY HOURS MINUTE SECOND MILLISECONDS MICROSECOND')} ; INTERVAL 1 ${words('NANOSECOND QUARTER')}
      INTERVAL ${['1 YEAR 2 MONTHS', '1 DAY 2 HOURS', '1 DAY -1 SECOND', '2 HOURS 1 DAY', '1 DAY 1 DAY', '1 MONTH 1 DAY', '1 WEEK 1 HOUR', '+1 DAY', "-'1' DAY", '1', 'one DAY', '178956971 YEARS', '106751992 DAYS']}
      INTERVAL '${['1 day', '2 years 1 month', '-1 hour 30 minutes', 'interval 3 weeks', '1.5 seconds', '1 month 1 day', '1 DAYS', '1', '', '1 fortnight']}'
      INTERVAL ${['', '-']}${["'1-2' YEAR TO MONTH", "'-1 2' DAY TO HOUR", "'1 2:3' DAY TO MINUTE", "'1 2:3:4.5' DAY TO SECOND", "'25:3' HOUR TO MINUTE", "'2:3:4' HOUR TO SECOND", "'61:4.000001' MINUTE TO SECOND"]}
      INTERVAL ${["'1-12' YEAR TO MONTH", "'1 24' DAY TO HOUR", "'1' MONTH TO YEAR", '1 DAY TO HOUR', "'1:2' DAY TO SECOND"]}`,
  ),
  values(
    DATA,
    each`
      a ${BINARY} b ${BINARY} 3 ; ${words('- ~')}a ${words('+ * & >>')} b ; a ${words('& | ^ << >>> ||')} b = 2
      p ${words('AND OR')} q ${words('AND OR')} NOT p ; ${['NOT ', '!']}p ${['AND q', 'OR q', '= q', 'IS NULL', 'IN (q)', 'BETWEEN q AND TRUE']} ; NOT NOT p ; !!p ; ! !p
      a ${words('= <')} b ${['= p', '< 3', '!= q', 'IS NULL', 'IS TRUE', 'IN (TRUE)', 'IS DISTINCT FROM p']} ; p = NOT q ; p = a IN (1) ; p = a < b ; a IS NULL ${['IS NULL', '= p']} ; a IN (1) = p
      a BETWEEN 1 AND ${['2 AND p', 'b + 1', '2 OR q', '2 = p', '2 IS NULL']} ; a + 1 IN (2, 3) ; a + b IS NULL ; s || 'b' LIKE 'a' || '%' ; s LIKE 'a' = p
      p IS ${['', 'NOT ']}${['TRUE', 'FALSE', 'UNKNOWN', 'DISTINCT FROM q']} ; a ${words('!> !<')} b ; a ! IN (1) ; a IS ! NULL ; -a::STRING ; a + b::STRING ; a-1 ; a- -1 ; a -1`,
  ),
  filters(DATA, [
    ...each`
      a>1 ; (((a > 1))) ; a iN (1) oR b BeTwEeN 3 aNd 4 ; ABS(a) > 1 ; abs (a) > 1 ; \`abs\`(a) > 1 ; a>1and b>1 ; a > 1AND p ; (a>1)AND(p) ; s='a'or p
      \`my col\` = 1 ; \`MY COL\` = 2 ; \`x.y\` = 1 ; x.y = 1 ; \`é\` = 1 ; é = 1 ; \`a\` = 1 ; "a" = 1 ; "a" = s ; \`\` = 1 ; nope = 1 ; nope(a) ; [a] = 1
      a > 1 -- c ; /* c */ a > /* d */ 1 ; a /* x /* y */ z */ > 1 ; a > 1 /* open ; a > 1 # c ; a > 1 // c ; -- c ; a > 1;
      TRUE ; FALSE ; NULL ; p ; a ; s ; 'true' ; 1 ; a + 1 ; CAST(NULL AS BOOLEAN) ; 1 = 1 ; NULL = NULL ; NULL <=> NULL
      a ${words('=== => =< >< && ** ~ := <=>>')} 1 ; p && q ; p || q ; p XOR q ; a < = 1 ; a ! = 1 ; a > ; > 1 ; (a > 1 ; a > 1) ; a > 1 AND ; AND p ; a > 1, p ; s = 'open ; ()
      a IN ${['()', '1', '(1,)', '((1), (2))', '((1, 2))', '[1, 2]', '(b, b + 1)', 'array(1)']} ; a NOT NULL ; a IS 1 ; a BETWEEN 1 ; s LIKE ; s NOT = 'a' ; a ISNULL ; s = ‘a’
      CASE END ; CASE WHEN p THEN q ; CASE a ELSE p END ; CASE WHEN p THEN q END ; CAST(a) ; CAST(a AS) ; CAST(a, INT) ; abs(a,) > 1 ; WHERE p ; a = :x ; a = ?`,
    '',
    ' ',
    'a\t>\r\n1',
    'a > 1 -- c\nAND p',
    'a\u00a0>\u30001',
  ]),
];
