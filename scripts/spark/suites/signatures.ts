/** Which argument types each function takes, converts or refuses, and how many. */
import { type Suite, table, values } from '../cases.ts';

const SAMPLE = table({
  'bo BOOLEAN': [true],
  'i INT': [2],
  'l BIGINT': ['3'],
  'd DOUBLE': [1.5],
  's STRING': ['1'],
  'dt DATE': ['2023-08-01'],
  'ts TIMESTAMP': ['2023-08-01 12:30:45'],
  'ar ARRAY<INT>': [[1, 2]],
  'mp MAP<INT, INT>': [[[1, 2]]],
});

/** Well-typed calls. Each argument in turn is replaced by each of SUBSTITUTES. */
const CALLS = `
  length(s) upper(s) initcap(s) trim(s) reverse(s) ascii(s) chr(i) soundex(s) substring(s,i,i) left(s,i) instr(s,s)
  locate(s,s,i) contains(s,s) concat_ws(s,s) replace(s,s) split(s,s,i) split_part(s,s,i) lpad(s,i,s) repeat(s,i)
  levenshtein(s,s) like(s,s) rlike(s,s) regexp_extract(s,'(1)',1) regexp_count(s,s)
  abs(i) sign(d) round(d) floor(d) sqrt(d) pow(d,d) pmod(i,i) shiftleft(i,i) try_add(i,i)
  year(dt) dayofweek(dt) hour(ts) to_date(s) try_to_date(s) to_timestamp(s) try_to_timestamp(s) to_timestamp_ntz(s)
  date_format(ts,'y') make_date(i,i,i) date_add(dt,i) date_sub(dt,i) datediff(dt,dt) add_months(dt,i)
  months_between(ts,ts) last_day(dt) trunc(dt,'year') date_trunc('day',ts) unix_timestamp(ts) from_unixtime(l)
  timestamp_seconds(l) timestamp_millis(l) unix_seconds(ts) from_utc_timestamp(ts,'UTC')
  size(ar) array_size(ar) array_contains(ar,i) array_position(ar,i) array_min(ar) array_distinct(ar) array_except(ar,ar)
  array_join(ar,s) element_at(ar,i) try_element_at(mp,i) get(ar,i) map_keys(mp) map_contains_key(mp,i)
  get_json_object(s,'$') json_array_length(s)`;

const SUBSTITUTES = ['bo', 'l', 'd', 's', 'dt', 'ar', 'NULL'];

function variants(call: string): string[] {
  const [name, ...args] = call
    .slice(0, -1)
    .split(/^(\w+)\(|,/)
    .filter(Boolean);
  const swapped = args.flatMap((arg, position) =>
    arg.startsWith("'") ? [] : SUBSTITUTES.map((other) => args.with(position, other)),
  );
  return [args, ...swapped, [...args, 'i', 'i', 'i']].map((list) => `${name}(${list.join(', ')})`);
}

export const signatures: Suite = [values(SAMPLE, CALLS.trim().split(/\s+/).flatMap(variants))];
