/** JSON paths and from_json, on good, odd and broken documents. */
import { each, quote, type Suite, table, values, words } from '../cases.ts';

const DOCUMENTS = table({
  's STRING': each`
    {"a": 1, "b": {"c": "x"}, "k k": true} ; {"a": [1, [2, 3], {"b": null}]} ; {"a": [{"b": 1}, {"b": "y"}, {}]} ; {"a": [{"b": [4]}]}
    {"a": null} ; {"a": "q\"\u00e9\n"} ; {"a": 1.50, "b": [1e3, -0.0, 12345678901234567890]} ; {"a": 1, "a": 2} ; {"A": 1}
    [{"a": 1}, {"a": 2}] ; [] ; "text" ; null ; {'a': 'single'} ; {a: 1} ; {"a": 1 ; {"a": 1} junk ; [1, 2,]`.concat(
    '',
  ),
});

const PATHS = [
  ...words(`
    $ $.a $.A $.b $.b.c $['a'] $['b']['c'] $["a"] $.a[0] $.a[1] $.a[1][0] $.a[9] $.a[-1] $.a[*] $.a[*].b $.a[*][*] $.a[0].b
    $.a[*].b[0] $.a.b $[0] $[0].a $[*] $[*].a $.* $..a $. a .a $a $.a[`),
  '$.k k',
  "$['k k']",
  '',
];

const FIELDS = table({
  's STRING': each`
    {"v": ${words(`1 -129 3000000000 1.5 1.0 1e2 12345678901234567890 true null "1" "x" "" "NaN" "true" "2023-08-01" "2023-08-01T12:30:45.5+02:00" "YQ==" [1,null] ["x"] {"x":1} NaN 01`)}, "w": 7}`,
});

const TYPES = words(`
  BOOLEAN TINYINT INT BIGINT FLOAT DOUBLE DECIMAL(5,1) STRING BINARY DATE TIMESTAMP TIMESTAMP_NTZ ARRAY<INT> ARRAY<STRING>
  STRUCT<x:INT> MAP<STRING,INT>`);

const SCHEMAS = [
  'a INT',
  'a STRING',
  'A INT',
  'a: DOUBLE',
  'STRUCT<a: INT, b: STRUCT<c: STRING>>',
  '`k k` BOOLEAN',
  'a ARRAY<STRUCT<b: STRING>>',
  'ARRAY<STRUCT<a: INT>>',
  'ARRAY<INT>',
  'MAP<STRING, STRING>',
  'MAP<INT, INT>',
  'INT',
  'a NOPE',
  '',
];

const ODD_DOCUMENTS = table({
  's STRING': each`
    {"a": ["😀", "\u001f\/", -0, 1e400, 1E2]} ; {"a": ["\ud800"]} ; {"a": [], "a": [1, 2]} ; {"a?b": 1, "a ": 2} ; 1 x ; 1x ; true,
    {"a": 1, "b": "\q"} ; {"a": [[1, [2]], [], 3]} ; {"a": [{"b": [1]}, {"b": [2, 3]}]} ; [NaN] ; ['a'] x`,
});

const ODD_PATHS = each`$ ; $.a ; $. a ; $.a  ; $ ['a'] ; $['a?b'] ; $['*'] ; $.a[ 0] ; $.a[0 ] ; $.a[*] ; $.a[*][*] ; $.a[0][*] ; $.a[*].b[*]`;

/** What is kept of a bad record depends on where the reading stopped. */
const DAMAGED = table({
  's STRING': each`
    {"u": 1, "v": ${words(String.raw`{"x":1,} {"x":None} {"x":"s","y":2} {"x":1,"x":2} [1,x] [1,"x",2] [{"x":1},3] [{"x":"s"}] "a\qb" {"x":`)}, "w": 7}
    {"u": 1, "v": {"x": ; {"u": 1, "v": {"x": "a ; {"u": 1, "u": "x"}`,
});

const SPELLINGS = table({
  's STRING': each`
    {"v": ${words(String.raw`200 256 -0 1e400 +INF INF "-INF" "1,000.5" "123" "2020-01-01GMT" "2020-01-01T00:00:00Z" "1-2" "YQ" "hello" "YQ==YQ==" "a\'b" 'a'`)}, "w": 7}`,
});

const OPTIONS = each`
  'timeZone', 'Asia/Tokyo' ; 'timestampNTZFormat', 'yyyy-MM-dd' ; 'MODE', 'nope'
  '${words('allowSingleQuotes allowNonNumericNumbers')}', 'false' ; 'columnNameOfCorruptRecord', 'w'`;

export const json: Suite = [
  values(ODD_DOCUMENTS, each`get_json_object(s, ${ODD_PATHS.map(quote)}) ; json_array_length(s)`),
  values(
    DAMAGED,
    each`from_json(s, 'u INT, v ${words('STRING STRUCT<x:INT,y:INT> MAP<STRING,INT> ARRAY<INT> ARRAY<STRUCT<x:INT>>')}, w INT${['', ', _corrupt_record STRING']}')`,
  ),
  values(
    SPELLINGS,
    each`
      from_json(s, 'v ${[...TYPES.slice(1, 12), 'INTERVAL YEAR TO MONTH']}, w INT')
      from_json(s, 'v TIMESTAMP, w STRING', map(${OPTIONS}))
      from_json('{}', 'v TIMESTAMP', map(${["'timeZone', 'Nope'", "'mode', 'DROPMALFORMED'"]}))`,
  ),
  values(
    DOCUMENTS,
    each`
      get_json_object(s, ${[...PATHS.map(quote), 'NULL', "concat('$.', substr(s, 3, 1))"]}) ; json_array_length(s)
      json_array_length(get_json_object(s, '$.a')) ; get_json_object(s, '$.a') = '1'
      from_json(s, ${[...SCHEMAS.map(quote), 's', 'NULL']}) ; from_json(s, 'a INT')${['.a > 0', ' IS NULL']} ; from_json(1, 'a INT')`,
  ),
  values(
    FIELDS,
    each`from_json(s, 'v ${TYPES}, w INT') ; from_json(s, 'v ${TYPES}').v ; get_json_object(s, '$.v')`,
  ),
  values(FIELDS, each`from_json(s, 'v TIMESTAMP').v`, 'America/Los_Angeles'),
  values(
    table({ 's STRING': ['{"d": "01/08/2023"}', '{"d": "2023-08-01"}', '{', ' '] }),
    each`
      from_json(s, 'd DATE', map(${["'dateFormat', 'dd/MM/yyyy'", "'mode', 'FAILFAST'", "'mode', 'PERMISSIVE'"]}))
      from_json(s, 'd TIMESTAMP', map('timestampFormat', 'dd/MM/yyyy')) ; from_json(s, 'd DATE', 1)`,
  ),
];
