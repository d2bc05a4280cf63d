/** Finding a common type, and the functions that choose among their arguments. */
import { each, type Suite, table, values, words } from '../cases.ts';
import { NAMES, PAIRS, unorderedPairs } from './every-type.ts';

const ALL = [...NAMES, 'NULL'];
const SOME = words('bo i l f p r s bin dt ts nt ds NULL');
const FEW = words('i f p s dt ts NULL');

const GUARDS = table({
  'a INT': [6, 6, null, -2147483648, 0, 5],
  'b INT': [3, 0, 0, -1, 0, null],
  's STRING': ['1', 'x', null, '', '7', '2.5'],
});

export const conditional: Suite = [
  values(PAIRS, [
    ...unorderedPairs(ALL, (a, b) => `coalesce(${a}, ${b})`),
    ...unorderedPairs(SOME, (a, b) => `CASE WHEN bo THEN ${a} ELSE ${b} END`),
    ...unorderedPairs(SOME, (a, b) => `greatest(${a}, ${b})`),
    ...words('least nullif nanvl equal_null array').flatMap((f) =>
      unorderedPairs(FEW, (a, b) => `${f}(${a}, ${b})`),
    ),
    ...unorderedPairs(FEW, (a, b) => `CASE ${a} WHEN ${b} THEN 1 ELSE 0 END`),
    ...each`
      ${words('nullifzero zeroifnull isnan')}(${ALL}) ; ${words('isnull isnotnull typeof')}(${words('i s ar st mp NULL')})
      ${words('nvl ifnull')}(${words('i f s dt')}, ${words('l2 s2')}) ; nvl2(${words('i ar')}, ${words('p s')}, ${words('l2 NULL')})
      if(${words('bo i s NULL')}, ${words('i p')}, ${words('d2 NULL')}) ; CASE WHEN ${words('i s NULL')} THEN 1 END
      ${words('greatest least')}(${['d, d2', 'd, f2, 0', 'ar, ar2', 'st, st2', 'mp, mp2', 'ym, ym2', 'i', 'ti, l2, p']})
      coalesce(${['', 'i', 'i, dt, s', 's, i, d2', 'i, p, s2', 'dt, s, ts2', 'bo, s, i', 'ar, array(p)', 'st, struct(l, s)']})
      coalesce(st, named_struct(${["'a', l, 'b', s", "'A', p, 'B', i"]})) ; coalesce(mp, map(s, d))
      i IN (${['l2, s2', 'd2, s2', 'p2, f2', 'dt2, s2', 'NULL, i2']}) ; s IN (${['i2, d2', 'dt2, ts2', 'bo2, i2']})
      ${words('if nvl nvl2 nullif nanvl isnull typeof equal_null')}(${['i', 'i, i, i, i']})`,
  ]),
  values(
    GUARDS,
    each`
      CASE WHEN b = 0 THEN NULL ELSE a / b END ; CASE WHEN b != 0 THEN a % b END ; if(b = 0, 0, a DIV b)
      CASE WHEN a / b > 1 THEN 1 WHEN b = 0 THEN 2 END ; CASE WHEN b = 0 THEN 2 WHEN a / b > 1 THEN 1 END
      CASE WHEN b = 99 THEN 1 / 0 ELSE 1 END ; CASE WHEN b = 3 THEN 1 / 0 ELSE 1 END ; if(b = 99, int('x'), 1)
      coalesce(a, 1 / 0) ; coalesce(a, int(s)) ; nvl(a, int(s)) ; nvl2(b, 1, int(s)) ; a / nullif(b, 0)
      b != 0 AND a / b > 1 ; b = 0 OR a / b > 1 ; a / b > 1 AND b != 0 ; NOT (b = 0 OR a / b > 1)
      a / b ; a + int(s) ; b + int(s) ; int(s) / b ; a / b IS NULL ; a IN (6, int(s)) ; a BETWEEN 7 AND int(s)
      CASE a WHEN 6 THEN 'six' WHEN 6 THEN 'again' WHEN NULL THEN 'null' ELSE 'other' END
      CASE s WHEN 'x' THEN 1 WHEN '' THEN 2.5 END ; CASE WHEN a > 0 THEN CASE WHEN b > 0 THEN 1 ELSE 2 END END`,
  ),
];
