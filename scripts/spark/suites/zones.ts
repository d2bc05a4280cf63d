/** Time zones: gaps, overlaps, half-hour shifts, local mean time, and years beyond any table of transitions. */
import { each, filters, type Suite, table, values, words } from '../cases.ts';

/** Instants either side of a gap and an overlap, then wall-clock times inside both and a day before the gap. */
const ZONES: Record<string, [instants: string, local: string]> = {
  'America/Los_Angeles': [
    '2023-03-12T09:59:59 2023-03-12T10:00:00 2023-11-05T08:30:00 2023-11-05T09:30:00 2023-03-11T10:30:00',
    '2023-03-12T02:30:00 2023-11-05T01:30:00 2023-11-05T02:00:00 2023-03-11T02:30:00 1883-11-18T12:03:00',
  ],
  'America/Sao_Paulo': [
    '2017-10-15T02:59:59 2017-10-15T03:00:00 2018-02-18T01:30:00 2018-02-18T02:30:00 2017-10-14T03:30:00',
    '2017-10-15T00:00:00 2018-02-17T23:30:00 2018-02-18T00:00:00 2017-10-14T00:30:00 1914-01-01T00:03:00',
  ],
  'Australia/Lord_Howe': [
    '2023-09-30T15:29:59 2023-09-30T15:30:00 2023-04-01T14:45:00 2023-04-01T15:15:00 2023-09-29T15:45:00',
    '2023-10-01T02:15:00 2023-04-02T01:45:00 2023-04-02T02:00:00 2023-09-30T02:15:00 1981-03-01T00:15:00',
  ],
  'Asia/Kolkata': [
    '1942-08-31T18:29:59 1942-08-31T18:30:00 1945-10-14T17:00:00 1945-10-14T18:00:00 2023-07-31T18:30:00',
    '1942-09-01T00:30:00 1945-10-14T23:30:00 1945-10-15T00:00:00 1942-08-31T00:30:00 2023-08-01T00:00:00',
  ],
};

const FAR = words('1500-06-15T12:00:00 1850-01-01T00:00:00.5 2045-07-01T12:00:00 2400-01-15T03:00:00');

const CASES = each`
  ts ; timestamp(${words('nt dt s')}) ; CAST(ts AS ${words('DATE TIMESTAMP_NTZ')}) ; unix_micros(timestamp(${words('nt dt s')}))
  ${words('hour minute second dayofweek')}(ts) ; hour(nt) ; ts ${words('< -')} ${words('nt dt')} ; nt - dt ; dt = timestamp(dt)
  unix_seconds(date_trunc('${words('month week day hour minute')}', ts))
  unix_seconds(ts ${words('+ -')} INTERVAL ${['1 DAY', '24 HOURS', '1 HOUR', '1 MONTH']}) ; ${words('nt dt')} + INTERVAL 24 HOURS
  unix_seconds(timestampadd(${words('HOUR DAY')}, ${[1, 24]}, ts)) ; timestampdiff(${words('HOUR DAY')}, ts, timestamp(nt))
  timestampdiff(${words('MINUTE MONTH')}, nt, ts) ; extract(SECOND FROM ts) ; unix_seconds(ts + INTERVAL '1 01' DAY TO HOUR)
  months_between(ts, nt) ; datediff(ts, dt) ; unix_timestamp(${words('dt nt')}) ; unix_timestamp(s, "yyyy-MM-dd'T'HH:mm:ss")
  from_unixtime(unix_seconds(ts)) ; date_format(${words('ts nt')}, 'HH:mm XXXXX') ; date_format(ts, 'VV O')
  ${words('from_utc_timestamp to_utc_timestamp')}(ts, 'Europe/London') ; to_timestamp_ntz(s) ; timestamp(s || 'Z')`;

function zoneSections([zone, [instants, local]]: [string, [string, string]]): Suite {
  const wall = [...words(local), ...FAR];
  const days = wall.map((time) => time.slice(0, 10));
  const data = table({
    'ts TIMESTAMP': [...words(instants), ...FAR],
    'nt TIMESTAMP_NTZ': wall,
    'dt DATE': days,
    's STRING': wall,
  });
  const ranges = each`
    to_date(ts) ${words('= < >')} '${days.slice(0, 2)}' ; ts ${words('< >=')} '${wall.slice(0, 2)}' ; year(ts) = ${[1849, 1850]}
    ${words('nt dt')} ${words('= >')} TIMESTAMP '${wall.slice(0, 2)}' ; CAST(ts AS TIMESTAMP_NTZ) >= '${wall[1]}'`;
  return [
    values(data, CASES, zone),
    filters(data, ranges, zone),
    values(data, each`${words('from_utc_timestamp(ts to_utc_timestamp(nt')}, '${zone}')`),
  ];
}

const NAMES = words(
  'UTC Z +05:30 -8 GMT+1 UTC-03:00 PST EST IST CET Asia/Tokyo asia/tokyo Etc/GMT+5 +19:00 Nowhere',
);

export const zones: Suite = [
  ...Object.entries(ZONES).flatMap(zoneSections),
  values(
    table({ 'z STRING': [...NAMES, ''] }),
    each`${words('from_utc_timestamp to_utc_timestamp')}('2023-08-01 12:00:00', z)`,
  ),
];
