/** Each pair of types under the arithmetic and bit operators, and decimals at the limits of precision. */
import { each, type Suite, table, values, words } from '../cases.ts';
import { NAMES, orderedPairs, PAIRS, unorderedPairs } from './every-type.ts';

const ALL = [...NAMES, 'NULL'];
const TEMPORAL = words('ti i l d p s dt ts nt ds ym NULL');
const NUMERIC = words('ti si i l f d p q r s NULL');
const INTEGRAL = words('bo ti si i l d p s NULL');

const DECIMALS = table({
  'a DECIMAL(38,0)': ['9'.repeat(38), '1', '-5', '12345678901234567890', '0'],
  'b DECIMAL(38,38)': [`0.${'9'.repeat(38)}`, '0.5', '-0.0000005', `0.${'0'.repeat(37)}1`, '0'],
  'c DECIMAL(18,6)': ['999999999999.999999', '3', '-0.000001', '9007199254.740993', '2.5'],
  'e DECIMAL(9,2)': ['9999999.99', '7.25', '-0.05', '19.99', '0'],
});

export const arithmetic: Suite = [
  values(PAIRS, [
    ...unorderedPairs(ALL, (a, b) => `${a} + ${b}`),
    ...orderedPairs(TEMPORAL, (a, b) => `${a} - ${b}`),
    ...words('- * % DIV').flatMap((op) => unorderedPairs(NUMERIC, (a, b) => `${a} ${op} ${b}`)),
    ...orderedPairs(NUMERIC, (a, b) => `${a} / ${b}`),
    ...words('& | ^').flatMap((op) => unorderedPairs(INTEGRAL, (a, b) => `${a} ${op} ${b}`)),
    ...unorderedPairs(words('bo i d p s bin dt ts ym ar st NULL'), (a, b) => `${a} || ${b}`),
    ...each`
      ${words('ds ym')} ${words('* /')} ${words('ti2 l2 f2 d2 p2 r2 s2 ds2 ym2 dt2 NULL')}
      ${words('i d p s')} ${words('* /')} ${words('ds2 ym2')} ; ${words('ds ym')} ${words('% DIV')} ${words('ds2 ym2 i2')}
      ${words('bo bin dt ts ar st')} ${words('* / % DIV')} i2
      ${words('- + ~')}${ALL}
      ${words('ti i l d s')} ${words('<< >> >>>')} ${words('ti2 l2 1 33')}
      ${words('ti i l f p r')} ${words('+ * / %')} ${words('0 -1 1000 0.5 2L 1e0')}`,
  ]),
  values(
    DECIMALS,
    each`
      ${words('a b c e')} ${words('+ * / % DIV')} ${words('a b c e 3')}
      ${words('a b c e')} ${words('- = <')} ${words('a b c')} ; e * e * e * e * e ; c / e / e ; (e + 1) / 3 * 3`,
  ),
];
