/** Each pair of types under the comparison operators. */
import { each, type Suite, table, values, words } from '../cases.ts';
import { NAMES, orderedPairs, PAIRS, unorderedPairs } from './every-type.ts';

const ALL = [...NAMES, 'NULL'];
const SOME = words('bo i l f d p r s dt ts nt NULL');
const OPERATORS = words('= == != <> < <= > >= <=>');

const TEXT = table({
  'a STRING': ['', 'a', 'A', 'a ', 'ab', 'é', 'e\u0301', '\uffee', '😀', 'a\0', 'abcdefghi', '10'],
  'b STRING': [' ', 'a', 'a', 'a', 'b', 'z', 'é', '😀', '\ue000', 'a', 'abcdefghj', '9'],
  'x BINARY': ['', '00', '7f', '80', 'ff', '0100'],
  'y BINARY': ['00', '00', '80', '7f', 'ff00', '01'],
});

export const comparison: Suite = [
  values(PAIRS, [
    ...orderedPairs(ALL, (a, b) => `${a} = ${b}`),
    ...unorderedPairs(ALL, (a, b) => `${a} < ${b}`),
    ...unorderedPairs(ALL, (a, b) => `${a} <=> ${b}`),
    ...unorderedPairs(ALL, (a, b) => `${a} IN (${b})`),
    ...unorderedPairs(SOME, (a, b) => `${a} NOT IN (${b}, ${a})`),
    ...NAMES.flatMap((a) => each`${a} ${words('!= <= > >=')} ${a}2 ; ${a} IS DISTINCT FROM ${a}2`),
    ...each`
      ${NAMES} IS ${['NULL', 'NOT NULL', 'TRUE', 'NOT FALSE', 'UNKNOWN']}
      NOT ${NAMES} ; ${NAMES} AND bo2 ; bo OR ${NAMES}
      ${words('i l f p s')} BETWEEN ${words('ti2 d2 s2')} AND ${words('l2 r2')}
      ${words('dt ts s')} NOT BETWEEN ${words('dt2 nt2')} AND ${words('ts2 s2')}
      (i, s) ${OPERATORS} (${words('i2 l2')}, s2)
      (i, s) ${['IN', 'NOT IN']} ((1, '1'), ${["(0, '0')", '(i2, s2)', '(NULL, NULL)', '(1.5, 2)', '(1, 2, 3)']})`,
  ]),
  values(
    TEXT,
    each`a ${OPERATORS} b ; x ${OPERATORS} y ; a ${words('< >= =')} ${words("'' 'a' '😀' '\uffee'")}`,
  ),
  values(
    table({ 'v VOID': [null, null], 'i INT': [1, 0] }),
    each`v ; v ${words('= < <=> + / ||')} ${words('v i')} ; v IS NULL ; NOT v ; i IN (v, 1) ; coalesce(v, i)`,
  ),
];
