/** The date, timestamp and interval functions, in UTC. */
import { each, type Suite, table, tuples, values, words } from '../cases.ts';

const TIMES = words(`
  2024-02-29T13:05:09.123456 2023-01-31T00:00:00 2021-01-03T23:59:59.999999 2024-12-30T12:00:00
  1969-12-31T23:59:59.5 1582-10-10T01:02:03 0001-01-01T00:00:00 9999-12-31T23:59:59`);

const CALENDAR = table({
  'dt DATE': TIMES.map((time) => time.slice(0, 10)),
  'ts TIMESTAMP': TIMES,
  'nt TIMESTAMP_NTZ': TIMES,
  'u TIMESTAMP': words(
    '2023-02-28T13:05:10 2023-02-28T12:00:00 2021-01-04 2024-11-30T12:00:01 1970-01-01 1582-10-15 2000-03-31',
  ),
  's STRING': ['2024-02-29 13:05:09', '2023-1-5', '2023', 'x', '', '2023-02-30', '2023-08-01T23:30:00-05:00'],
  'n INT': [12, 1, -1, 0, -13, 5, -1, 1],
  'unit STRING': ['year', 'MM', 'week', 'Quarter', 'day', 'x', 'hour'],
  'ds INTERVAL DAY TO SECOND': ['1 02:03:04.5', '-1 02:03:04.5', '0 00:00:00.000001', '400 00:00:00'],
  'ym INTERVAL YEAR TO MONTH': ['1-0', '0-1', '-2-11', '0-0'],
});

const PARTS = words(
  'year quarter month day dayofmonth dayofweek weekday dayofyear weekofyear hour minute second',
);
const FIELDS = words('YEAR YEAROFWEEK QUARTER MONTH WEEK DAY DAYOFWEEK DOW_ISO DOY HOUR MINUTE SECOND');
const ALIASES = words(
  'y years yr yrs qtr mon mons months w weeks d days dow dayofweek_iso h hours hr hrs m min mins minutes s sec secs seconds epoch century',
);
const LEVELS = words(
  'year YYYY yy quarter month MM mon week day DD hour minute second millisecond microsecond decade',
);
const UNITS = words(
  'YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND NANOSECOND',
);

const EPOCHS = table({
  'l BIGINT': words('0 -1 1690893045 -62135596801 253402300800 9223372036855 9223372036854775807'),
  'd DOUBLE': [0.5, -0.0000015, 1690893045.123456, 'NaN', 'Infinity', 1e20],
  'p DECIMAL(20,7)': words('0.5 -1.000001 1690893045.1234567 9999999999999'),
});

const YMD = tuples(
  ['y INT', 'm INT', 'd INT'],
  [
    [2024, 2, 29],
    [2023, 2, 29],
    [2023, 13, 1],
    [2023, 1, 0],
    [0, 1, 1],
    [-44, 3, 15],
    [1582, 10, 10],
    [12345, 6, 7],
    [1e9, 1, 1],
    [2023, null, 99],
  ],
);

const EXTREMES = table({
  'e INT': [18292, 1825000000, -1825000000, 18321],
  'l BIGINT': words('1580428800000000 9000000000000000000 -9000000000000000000 -1'),
  'n INT': [2147483647, -2147483648, -1, 0],
  'd DOUBLE': [0.49999999999999994, -2.5, 1e30, 'NaN'],
  's STRING': ['2020-01-05', '2', 'x', ' 1 '],
});
const [FAR_DAY, FAR_TIME] = ["date_add('1970', e)", 'timestamp_micros(l)'];

export const datetime: Suite = [
  values(
    CALENDAR,
    each`
      ${PARTS}(${words('dt ts nt s')}) ; extract(${FIELDS} FROM ${words('dt ts ds ym')}) ; extract(${ALIASES} FROM nt)
      ${words('date_part datepart')}(${words("'year' 'SECOND' 'x' unit NULL")}, ${words('ts s')}) ; extract('day' FROM dt) ; extract(DAY FROM n)
      ${words('to_date try_to_date to_timestamp try_to_timestamp to_timestamp_ntz last_day unix_timestamp')}(${words('dt ts nt s')})
      ${words('date_add date_sub dateadd add_months')}(${words('dt ts s')}, ${words("n '1'")}) ; date_add(dt, ${words("1Y '1.5' 'x'")})
      ${words('datediff date_diff months_between')}(${['dt, u', 'ts, u', 'u, nt', "s, '2024-01-31'"]}) ; months_between(ts, u, ${words('false n>0')})
      trunc(dt, '${LEVELS}') ; date_trunc('${LEVELS}', ts) ; trunc(${words('ts s')}, unit) ; date_trunc(unit, ${words('dt nt s')})
      timestampadd(${UNITS}, n, ts) ; timestampdiff(${UNITS}, ts, u) ; timestampadd(month, ${words("n 1.5 '1' 2147483647 3000000000")}, ${words('dt nt')})
      timestampdiff(DAY, ${['dt, u', 'nt, u', 'nt, nt', 's, dt']}) ; ${words('timestampadd timestampdiff')}('DAY', n, ts)
      ${words('dateadd date_add')}(HOUR, n, dt) ; ${words('datediff date_diff')}(MONTH, dt, u)
      ${words('unix_seconds unix_millis unix_micros')}(${words('ts nt')})
      ${words('dt ts nt')} ${words('+ -')} INTERVAL ${['1 DAY', '25 HOURS', '1 MONTH', "'1 month 1 day'", '2 WEEKS', '0.5 SECONDS']}
      ts - u > INTERVAL 1 DAY ; dt - DATE '2023-01-01' ${['> 30', '> INTERVAL 30 DAYS']} ; dt + n ; n + dt ; dt - n
      ds ${words('+ <')} INTERVAL ${['1 DAY', '90 MINUTES']} ; ym ${words('- =')} INTERVAL ${['1 YEAR', '1 MONTH']} ; INTERVAL 1 HOUR * n + ts
      typeof(${words('current_date current_date() current_timestamp current_timestamp() now() now now(1)')})`,
  ),
  values(
    EPOCHS,
    each`${words('timestamp_seconds timestamp_millis timestamp_micros from_unixtime timestamp')}(${words('l d p')}) ; from_unixtime(l, 'yyyy/MM')`,
  ),
  values(
    YMD,
    each`make_date(y, m, d) ; make_date(y, 1, 1) + ${words('2147483647 -1')} ; make_date(2024, m, '1')`,
  ),
  values(
    EXTREMES,
    each`
      ${words('date_add date_sub add_months try_add try_subtract')}(${FAR_DAY}, ${words('n s NULL')}) ; make_date(5881581, 1, n + 1)
      ${FAR_DAY} - DATE '-5000000-01-01' ; datediff(${FAR_DAY}, DATE '-5000000-01-01') ; unix_timestamp(${FAR_DAY})
      ${FAR_DAY} - INTERVAL '-106751991' DAY ; ${FAR_TIME} - TIMESTAMP '-290000-01-01'
      ${words('hour unix_timestamp unix_millis weekofyear')}(${FAR_TIME})
      timestampadd(${words('MICROSECOND SECOND DAY QUARTER')}, ${words('n l')}, ${FAR_TIME})
      timestampdiff(${words('MICROSECOND WEEK MONTH')}, TIMESTAMP '-290000-01-01', ${FAR_TIME})
      ${words('try_add try_subtract')}(${[FAR_DAY, FAR_TIME, 's']}, INTERVAL ${['106751991 DAY', '1 HOUR', '-2147483648 MONTH']})
      ${words('try_multiply try_divide')}(INTERVAL 1 ${words('MONTH DAY')}, ${words('n d s')}) ; try_subtract(s, ${FAR_DAY})
      INTERVAL -2147483648 MONTH / n ; INTERVAL 1 DAY DIV ${['INTERVAL 7 HOUR', 'INTERVAL 0 DAY', 'NULL']}
      extract(${words('DAY HOUR MINUTE')} FROM INTERVAL 49 HOUR) ; extract(${words('YEAR mons')} FROM INTERVAL -14 MONTH)
      date_add('2020', ${['CAST(NULL AS STRING)', "concat('1', '')"]}) ; timestamp_seconds(float(d))`,
  ),
];
