/** Arrays, maps, structs and lambdas. */
import { each, filters, type Suite, table, values, words } from '../cases.ts';

const DATA = table({
  'a ARRAY<INT>': [[1, 2, 3], [], [null], [3, null, 3, 1, null], [0, -5], [2], null],
  'b ARRAY<INT>': [[3, 1], [null], [null], [2], [], null, [1]],
  't ARRAY<STRING>': [['x', 'y'], [''], [null, 'x'], ['😀', '\uffee', '😀'], [], ['1', '2']],
  'd ARRAY<DOUBLE>': [['NaN', 1, 'NaN'], [1.5, 'Infinity'], ['-0.0'], [0, null], [], [0, '-0.0']],
  'aa ARRAY<ARRAY<INT>>': [[[1, 2], [3]], [[]], [null, [null]], [[1], [1]], []],
  'm MAP<STRING, INT>': [
    [
      ['x', 1],
      ['y', 2],
    ],
    [],
    [['x', null]],
    [
      ['X', 3],
      ['', 0],
    ],
    [['1', 1]],
  ],
  'k MAP<INT, ARRAY<STRING>>': [
    [
      [1, ['a']],
      [2, []],
    ],
    [[0, null]],
    [],
  ],
  'st STRUCT<id: INT, geo: STRUCT<city: STRING, lat: DOUBLE>, tags: ARRAY<STRING>>': [
    { id: 1, geo: { city: 'Oslo', lat: 59.9 }, tags: ['x'] },
    { id: 2, geo: null, tags: [] },
    { id: null, geo: { city: null, lat: 0 }, tags: null },
  ],
  'os ARRAY<STRUCT<n: STRING, q: INT>>': [
    [
      { n: 'x', q: 2 },
      { n: 'y', q: 0 },
    ],
    [],
    [null, { n: null, q: 5 }],
  ],
  'i INT': [1, 0, -1, 3, 2, null, 1],
  's STRING': ['x', '', 'x', '😀', null, '1', 'y'],
});

const INDEXES = words("i 0 1 2 -1 -3 99 2147483647 -2147483648 NULL 1L '1' 1.0");
const PREDICATES = ['x > 1', 'x IS NULL', 'x = i', 'NULL', 'TRUE', '6 / x > 2', 'x', 'array_contains(b, x)'];

export const collections: Suite = [
  values(
    DATA,
    each`
      ${words('a t d aa m k st os')} ; a[${INDEXES}] ; ${words('element_at try_element_at get')}(a, ${INDEXES}) ; aa[0][${[0, 1]}] ; t[i]
      m[${words("s 'x' 'z' NULL 1")}] ; m.x ; m.X ; k[${words("i 1L '1' 1.0")}] ; k[1][0] ; ${words('element_at try_element_at map_contains_key')}(${['m, s', "m, 'x'", 'm, NULL', 'm, 1', 'k, i', 'k, 1L', 'k, 1.5']})
      st.${words('id ID geo geo.city geo.lat tags[0] nope id.x')} ; st[${words("'id' s 0")}] ; st['geo'].city ; os.${words('n q q[0] nope')} ; os[0].n ; os['q'] ; a.x ; i[0] ; s[0]
      ${words('size cardinality array_size')}(${words('a aa m st NULL')}) ; ${words('map_keys map_values')}(${words('m k')})
      ${words('array_min array_max array_distinct reverse')}(${words('a t d aa os array()')})
      ${words('array_contains array_position')}(${['a, i', 'a, 3', 'a, 1.0', 'a, 1.5', "a, '1'", 'a, NULL', 't, s', 't, 1', "d, double('NaN')", 'd, 0', 'aa, array(1)', 'aa, b', "os, named_struct('n', 'x', 'q', 2)", 'array(1, NULL), i']})
      ${words('arrays_overlap array_intersect array_except concat')}(${['a, b', 'b, a', 'a, a', 'a, t', 'a, array(1L, 3L)', 'a, array()', 'a, NULL', "t, array('x', NULL)", "d, array(double('NaN'), 0D)", 'aa, array(array(1))']})
      array_join(${words('t a')}, ${["','", 's', "',', '?'", "'', s", 'NULL']}) ; a ${words('= < <=> ||')} ${words('b array(1,2,3) array(2L) array() d')} ; a IN (b, array(2))
      array(${['', 'NULL', 'i, NULL', 'i, 1.5', 'a, b', 'st.geo', 'm', 'i, a']})
      map(${['', 's, i', "'a', i, 'b', 1.5", "'x', 1, s, 2", 'i, s, 1.5, NULL', 'NULL, 1', 's', 'a, i', 'm, i']}) ; map('a', 1, 'x', 2)[s]
      struct(${['', 'i, s', 'i + 1, st.id', 'i AS n, s AS t', 'a, NULL']}) ; struct(i, s).s ; struct(i + 1).col1 ; (i, s) ; (i AS n, s).n
      named_struct(${["'a', i, 'b', t", "'a', i, 'a', s", 's, i', "'a'", 'NULL, 1', '1, i', '']}) ; named_struct('a', i, 'A', s).a
      ${words('exists forall filter')}(a, x -> ${PREDICATES}) ; ${words('exists forall filter transform')}(${['a, (x, n) -> x > n', 'a, (x, y, z) -> TRUE', 'm, x -> TRUE', 'NULL, x -> TRUE', 'a, TRUE', 'os, o -> o.q > 1', "t, x -> x LIKE 'x%'", 'a, (x, x) -> TRUE']})
      transform(a, ${['x -> x + i', 'i -> i * 2', 'X -> x', '(x) -> string(x)', '(x, n) -> n', 'x -> array(x, i)', 'x -> NULL', 'x -> y', 'x -> x * 2147483647']})
      transform(aa, x -> transform(x, x -> x + 1)) ; exists(a, x -> exists(b, y -> x = y)) ; filter(aa, x -> size(x) > 1)[0] ; abs(x -> x)
      array_distinct(${['array(-0D, d[0])', 'array(d, array(0D))']}) ; map(${words('d[0] d')}, 1) ; map(d[0], 1, 0D, 2) ; a[4294967297L] ; k[4294967297L]
      ${words('array_contains array_position')}(${['array(16777217), 16777216F', 'NULL, 1', 'array(), i']}) ; array_intersect(a, ${words('array(1F) array(1.5)')})
      ${words('element_at map_contains_key')}(map(), i) ; map()[i] ; array_distinct(array(m)) ; array_join(t, ',', ${words('i NULL')})`,
  ),
  filters(
    DATA,
    each`
      ${['', 'NOT ']}${['array_contains(a, 3)', 'exists(a, x -> x > 2)', 'forall(a, x -> x > 0)', 'size(a) < 1', "st.geo.city = 'Oslo'", 'st.geo IS NULL', "m['x'] > 0", 'arrays_overlap(a, b)', "array_contains(os.n, 'x')"]}
      size(a) > 1 AND a[1] = 2 ; a[1] = 2 ; size(a) = 0 OR a[0] > 1 ; a ; st IS NOT NULL AND st.id IS NULL`,
  ),
];
