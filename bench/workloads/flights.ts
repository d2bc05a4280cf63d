import type { Table } from 'apache-arrow';
import type { Expr } from 'nodejs-polars';
import { scatteredIntegers } from '../data/random.ts';
import { buffers, contains, dictionaryWords, equals, startsWith } from './buffers.ts';
import { dictionaryIn, integerIn } from './in-list.ts';
import type { Workload } from './workload.ts';

const DISTANCES = scatteredIntegers(100, 50, 3000);
const HUBS = new Set(['ATL', 'DFW', 'JFK', 'LAX', 'ORD']);

/** The generated workloads' kinds, less the DOUBLE range: the file has no such column. */
export const FLIGHTS_WORKLOADS: readonly Workload[] = [
  {
    name: 'flights-and-or-dictionary',
    sql: "delay > 0 AND (origin = 'ORD' OR distance > 1000)",
    duckdb: ["delay > 0 AND (origin = 'ORD'::origin_enum OR distance > 1000)"],
    arquero: "d.delay > 0 && (d.origin === 'ORD' || d.distance > 1000)",
    filtrex: 'delay > 0 and (origin == "ORD" or distance > 1000)',
    loop(table: Table): number {
      const { values: delay } = buffers<BigInt64Array>(table, 'delay');
      const { values: distance } = buffers<BigInt64Array>(table, 'distance');
      const { values: origin } = buffers<Int32Array>(table, 'origin');
      const chicago = dictionaryWords(table, 'origin').indexOf('ORD');
      let count = 0;
      for (let i = 0, rows = table.numRows; i < rows; i++) {
        if (delay[i] > 0n && (origin[i] === chicago || distance[i] > 1000n)) count++;
      }
      return count;
    },
  },
  {
    name: 'flights-and-or-strings',
    sql: "delay > 0 AND (origin_text = 'ORD' OR distance > 1000)",
    arquero: "d.delay > 0 && (d.origin_text === 'ORD' || d.distance > 1000)",
    filtrex: 'delay > 0 and (origin_text == "ORD" or distance > 1000)',
    loop(table: Table): number {
      const { values: delay } = buffers<BigInt64Array>(table, 'delay');
      const { values: distance } = buffers<BigInt64Array>(table, 'distance');
      const origin = buffers<Uint8Array>(table, 'origin_text');
      const chicago = Buffer.from('ORD');
      let count = 0;
      for (let i = 0, rows = table.numRows; i < rows; i++) {
        if (delay[i] > 0n && (equals(origin, i, chicago) || distance[i] > 1000n)) count++;
      }
      return count;
    },
  },
  {
    name: 'flights-bigint-pair',
    sql: 'delay > 15 AND distance < 800',
    arquero: 'd.delay > 15 && d.distance < 800',
    filtrex: 'delay > 15 and distance < 800',
    loop(table: Table): number {
      const { values: delay } = buffers<BigInt64Array>(table, 'delay');
      const { values: distance } = buffers<BigInt64Array>(table, 'distance');
      let count = 0;
      for (let i = 0, rows = table.numRows; i < rows; i++) {
        if (delay[i] > 15n && distance[i] < 800n) count++;
      }
      return count;
    },
  },
  {
    name: 'flights-like-contains',
    sql: "destination LIKE '%LA%'",
    polars: [(pl): Expr => pl.col('destination').str.contains('LA', true)],
    arquero: "op.includes(d.destination, 'LA')",
    filtrex: 'contains(destination, "LA")',
    loop(table: Table): number {
      const destination = buffers<Uint8Array>(table, 'destination');
      const text = Buffer.from('LA');
      let count = 0;
      for (let i = 0, rows = table.numRows; i < rows; i++) {
        if (contains(destination, i, text)) count++;
      }
      return count;
    },
  },
  {
    name: 'flights-like-prefix',
    sql: "destination LIKE 'S%'",
    polars: [(pl): Expr => pl.col('destination').str.startsWith('S')],
    arquero: "op.startswith(d.destination, 'S')",
    filtrex: 'startsWith(destination, "S")',
    loop(table: Table): number {
      const destination = buffers<Uint8Array>(table, 'destination');
      const text = Buffer.from('S');
      let count = 0;
      for (let i = 0, rows = table.numRows; i < rows; i++) {
        if (startsWith(destination, i, text)) count++;
      }
      return count;
    },
  },
  {
    name: 'flights-in-integers',
    ...integerIn('distance', DISTANCES),
    loop(table: Table): number {
      const { values: distance } = buffers<BigInt64Array>(table, 'distance');
      let count = 0;
      for (let i = 0, rows = table.numRows; i < rows; i++) {
        if (DISTANCES.has(Number(distance[i]))) count++;
      }
      return count;
    },
  },
  {
    name: 'flights-in-dictionary',
    ...dictionaryIn('origin', HUBS),
    loop(table: Table): number {
      const { values: origin } = buffers<Int32Array>(table, 'origin');
      const wanted = dictionaryWords(table, 'origin').map((word) => HUBS.has(word));
      let count = 0;
      for (let i = 0, rows = table.numRows; i < rows; i++) {
        if (wanted[origin[i]]) count++;
      }
      return count;
    },
  },
];
