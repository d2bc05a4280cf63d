/** The string functions on empty, non-BMP and padded text, and on positions far out of range. */
import { each, type Suite, table, tuples, values, words } from '../cases.ts';

const POSITIONS = [0, 1, 3, -1, -3, 99, -99, 2147483647, -2147483648];
const UNARY = words(`
  length len char_length character_length octet_length lower lcase upper ucase initcap trim ltrim rtrim btrim
  reverse ascii soundex`);

const TEXT = table({
  's STRING': [
    '',
    ' ',
    'rowSieve',
    '  a b  ',
    '\ta\n',
    'héllo wÖrld',
    'a😀b𝒳',
    '😀',
    'e\u0301',
    'straße',
    'ßa ǆb ﬁn',
    'İIıi',
    'ΟΔΟΣ Σ',
    "o'neil mc-x 1st",
    '\u00a0x\u3000',
    '𐐨𐐀',
  ],
});

const ARGUMENTS = tuples(
  ['s STRING', 't STRING', 'n INT', 'm INT', 'b BINARY', 'c BINARY'],
  [
    ['banana', 'an', 2, 3, '010203', '02'],
    ['banana', 'a', -2, 1, '010203', '01'],
    ['banana', '', 0, 2, '010203', ''],
    ['', '', 1, 0, '', ''],
    ['', 'x', 3, -1, '', '00'],
    ['a😀b😀c', '😀', 3, 2, 'f09f9880', '80'],
    ['aaaa', 'aa', -7, 5, '6161', '6161'],
    ['x,y,,z', ',', 9, 9, '00', '0000'],
    ['a.b|c', '.', -1, 4, 'c3a9', 'c3'],
    ['xyhixy', 'yx', 1, 1, '78', '79'],
    ['ab', 'abc', 4, null, '61', null],
    ['ab', null, null, 1, null, '61'],
    [null, 'a', 1, 1, '61', '61'],
  ],
);

export const strings: Suite = [
  values(
    TEXT,
    each`
      ${UNARY}(s) ; substring(s, ${[2, -2]}) ; ${words('lpad rpad')}(s, 4, '😀.') ; split(s, '') ; s || '!' ; lower(s) = lower(upper(s))
      translate(s, ${["'aé😀', '1😀'", "'aa', 'xy'", "'', 'x'", "'ab', ''", "'a', 'xyz'"]})`,
  ),
  values(
    ARGUMENTS,
    each`
      ${words('substring substr')}(${words('s b')}, ${['n', 'n, m']}) ; substring(s FROM n${['', ' FOR m']}) ; substr(s FROM 2 FOR 2)
      substring(s, ${POSITIONS}${['', ', 2', ', 0', ', -1', ', 2147483647']})
      ${words('left right')}(s, ${['n', 'NULL', ...POSITIONS]}) ; ${words('left right')}(b, n)
      ${words('instr locate position contains startswith endswith concat replace btrim levenshtein find_in_set trim ltrim rtrim')}(${['s, t', 't, s', "s, 'a'", "s, ''", 's, NULL', 'b, c', 's, c']})
      ${words('locate position')}(${words("t 'a' ''")}, s, ${words('n 0 3 99 NULL')}) ; position(t IN s) ; position('a' IN s)
      trim(${['', 'BOTH ', 'LEADING ', 'TRAILING ']}${['t ', "'abx' ", '']}FROM s)
      concat(${['', 's', 's, t, n', 'b, c, b', 'array(s), array(t, NULL)', 'array(n), array(s)', 'array(s), t']})
      concat_ws(${['t', 't, s', "t, s, NULL, 'z'", "'-', s, t, n", "'-', array(s, t), s", "'-', array(n)", 'NULL, s', "'', array(), b"]})
      replace(s, ${["t, '$0'", "t, ''", 't, NULL', "'a', t", 't, s']}) ; translate(s, t, ${words("'12' s NULL")})
      split(s, ${words("'a' ',' '.' '[.|]' '' 'a*' '😀' '^' '$' t")}${['', ', 2']}) ; split(s, ${words("',' ''")}, ${words('n 0 1 -1 99 NULL')})
      split_part(s, ${words("t 'a'")}, ${words('n 0 1 2 -1 99 -2147483648')}) ; substring_index(s, ${words("t 'a'")}, ${words('n 0 1 2 -1 -2 99')})
      ${words('lpad rpad')}(s, ${words('n 0 -1 8')}${['', ', t']}) ; ${words('lpad rpad')}(b, 5${['', ', c', ', t']})
      repeat(${words('s t')}, ${words('n 0 -1 2')}) ; levenshtein(s, t, ${words('m 0 4 -1')}) ; find_in_set(${words("'y' '' 'z' 'x,y'")}, s)
      ${words('like ilike')}(s, ${["'%A%'", "concat('%', t)", "'a!%', '!'", 'NULL']}) ; ${words('length octet_length reverse upper')}(b)`,
  ),
  values(
    table({ 'n BIGINT': words('0 65 127 128 233 255 256 321 -1 128512 9223372036854775807') }),
    each`${words('chr char')}(n) ; ascii(chr(n)) ; octet_length(chr(n))`,
  ),
  values(
    table({
      's STRING': words('Robert Rupert Ashcraft Tymczak Pfister Honeyman lloyd a 1abc Éclair B-b Wh'),
    }),
    each`soundex(s) ; levenshtein(s, 'Robert')`,
  ),
  values(
    table({
      's STRING': [...words('ᾳa ᾲ ᾷ ᾈ ᾼ ῷ ŉa ǅ Ǳ ΐ և ﬓ ẖ ẚ ⓐ აა Აა ıa ΑΣ.Σ 1Σ bébc b1b aaaa'), 'a\tb c'],
    }),
    each`
      ${words('initcap soundex')}(s) ; upper(lower(s)) ; lower(upper('ß')) ; translate(s, 'ab', concat(chr(0), 'x'))
      substring_index(s, 'aa', ${[2, -2]}) ; split_part(s, 'aa', -1) ; ${words('lpad concat')}(binary(s), ${['NULL', '9, NULL']})`,
  ),
];
