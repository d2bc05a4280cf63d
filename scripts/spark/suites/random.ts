/** Seeded random filters over a table of mixed types. */
import { filters, type Suite, table, words } from '../cases.ts';
import type { Cell } from '../recording.ts';

const FILTERS = 1400;
/** More than one bitmap word. */
const ROWS = 35;

const POOLS: Record<string, Cell[]> = {
  'ti TINYINT': [0, 1, -1, 5, 100],
  'i INT': [0, 1, 2, 3, -7, 30, 1000],
  'l BIGINT': words('0 1 -2 30 4294967296 9007199254740993'),
  'f FLOAT': [0, 0.1, 1.5, -2, 'NaN'],
  'd DOUBLE': ['-0.0', 0.1, 2, -7.5, 1e10, 'NaN', 'Infinity'],
  'p DECIMAL(9,2)': words('0 0.1 1.5 -0.05 30 19.99'),
  's STRING': ['', 'a', 'ab', 'Abc', 'b a', 'é', '😀a', '12'],
  't STRING': ['a', 'b', 'ab', '1', '2023-08-01'],
  'b BOOLEAN': [true, false],
  'dt DATE': words('2023-08-01 2023-12-31 2024-02-29 1969-12-31'),
  'ts TIMESTAMP': words(
    '2023-08-01T00:00:00 2023-08-01T23:59:59.999999 2024-01-01T03:00:00 1969-12-31T12:00:00',
  ),
  'ar ARRAY<INT>': [[], [1], [1, 2, 3], [null, 30]],
};

/** A grammar: `#x` stands for any choice of kind `x`. `b` and `c` are predicates. Leaves end the recursion. */
const LEAVES: Record<string, string[]> = {
  b: [
    'b',
    '#n #o #k',
    '#n #o #k',
    '#n #o #n',
    '#s #o #w',
    '#t #o #u',
    '#s LIKE #l',
    '#n IS NULL',
    '#n IN (#k, #k, #k)',
  ],
  n: words('ti i i l f d p'),
  s: words('s s t'),
  w: words("'a' 'ab' '' 'é' 'b' s t"),
  t: words('dt ts'),
  k: words('0 1 2 -1 30 1.5 0.1 -0.05 2L 1e0 0.1F 300 4294967296 NULL'),
  u: ["'2023-08-01'", "DATE '2023-12-31'", "TIMESTAMP '2023-08-01 12:00:00'", "'2024'", 'dt', 'ts'],
  l: words("'a%' '%a' '%b%' '_' '_b%' '%' 'a%c'"),
  o: words('= != < <= > >= <=>'),
};

const BRANCHES: Record<string, string> = {
  c: '#b OR #b ; #b AND #b ; #b AND (#b OR #b) ; NOT (#b) OR #b AND #b',
  b: `(#b AND #b) ; (#b OR #b) ; (#b AND #b AND #b) ; (#b OR #b OR #b) ; NOT (#b) ; NOT (#b AND #b) ; NOT (#b OR #b) ; #n #o #k ; #n #o #n
    #n BETWEEN #k AND #k ; #n NOT BETWEEN #k AND #n ; #n NOT IN (#k, #k) ; #s IN ('a', #w) ; #s #o #w ; #s NOT LIKE #l ; #s ILIKE #l
    #t #o #u ; (#b) IS NOT TRUE ; (#b) IS NULL ; (#b) <=> (#b) ; if(#b, #b, #b) ; coalesce(#b, #b) ; contains(#s, #w) ; startswith(#s, #w)
    #s RLIKE '^[a-z]+$' ; exists(ar, x -> x #o #n) ; array_contains(ar, i) ; year(#t) #o 2023 ; (i != 0 AND #n / i #o #k)`,
  n: `(#n + #n) ; (#n - #k) ; (#n * 2) ; (#n / 4) ; (#n % 3) ; abs(#n) ; coalesce(#n, #k) ; greatest(#n, #n) ; nullif(#n, #k) ; round(#n)
    CASE WHEN #b THEN #n ELSE #k END ; length(#s) ; month(#t) ; try_cast(#s AS INT) ; try_divide(#n, #n) ; size(ar) ; get(ar, 1) ; (i & 3)`,
  s: `upper(#s) ; lower(#s) ; (#s || #w) ; substr(#s, 2) ; left(#s, i) ; coalesce(#s, #w) ; replace(#s, 'a', 'b') ; if(#b, #s, #s) ; string(i)`,
  t: `date_add(#t, ti) ; to_date(#t) ; (#t + INTERVAL 1 DAY) ; date_trunc('month', #t) ; last_day(#t) ; coalesce(#t, #t)`,
};

let state = 20240229;

/** Park and Miller's generator, so that the cases never change with a library's version. */
function below(limit: number): number {
  state = (state * 48271) % 2147483647;
  return state % limit;
}

function pick<T>(choices: T[]): T {
  return choices[below(choices.length)];
}

function generate(kind: string, depth: number): string {
  const isLeaf = depth <= 0 || !(kind in BRANCHES) || (!'bc'.includes(kind) && below(2) === 0);
  const form = pick(isLeaf ? LEAVES[kind] : BRANCHES[kind].split(/\n| ; /)).trim();
  return form.replace(/#(\w)/g, (_: string, inner: string): string => generate(inner, depth - 1));
}

function column(pool: Cell[]): Cell[] {
  return Array.from({ length: ROWS }, () => (below(7) === 0 ? null : pick(pool)));
}

const DATA = table(Object.fromEntries(Object.entries(POOLS).map(([ddl, pool]) => [ddl, column(pool)])));

export const random: Suite = words('UTC America/Los_Angeles').map((zone) =>
  filters(
    DATA,
    Array.from({ length: FILTERS / 2 }, () => generate(pick(['b', 'c']), 2 + below(2))),
    zone,
  ),
);
