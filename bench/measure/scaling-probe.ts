// Runs as a process of its own, with the flags that measuring allocation needs.
// Argument: the name of what grows. Prints a Growth for each step, as JSON.
import { Float64, Int32, makeVector, Table } from 'apache-arrow';
import { numberColumn, stringColumn } from '../data/columns.ts';
import { check, compile } from '../libraries/rowsieve.ts';
import { GROWING, SCALING_SCHEMA } from '../workloads/scaling.ts';
import { measureAllocation } from './allocation.ts';
import { race } from './race.ts';

/** Each pair is at the usual size, then at ten times it. */
export interface Growth {
  readonly step: string;
  readonly ms: readonly number[];
  readonly bytes: readonly number[];
}

const FIXED_ROWS = 2000;
const REPETITIONS = 7;

function tableOf(rows: number): Table {
  return new Table({
    id: makeVector(numberColumn(new Int32(), rows, (row) => (row * 31) % 1000)),
    score: makeVector(numberColumn(new Float64(), rows, (row) => (row % 997) / 997)),
    name: makeVector(stringColumn(rows, (row) => `user${row % 9973}`)),
  });
}

const [growing] = GROWING.filter(({ name }) => name === process.argv[2]);

function stepsAt(size: number): Record<string, () => unknown> {
  const text = growing.filter(size);
  const table = tableOf(growing.growsInRows ? size : FIXED_ROWS);
  const filter = compile(text, SCALING_SCHEMA);
  const count = (): unknown => filter.count(table);
  if (growing.growsInRows) return { count, apply: () => filter.apply(table) };
  return { check: () => check(text, SCALING_SCHEMA), compile: () => compile(text, SCALING_SCHEMA), count };
}

const sizes = [growing.usualSize, 10 * growing.usualSize].map(stepsAt);
const growths: Growth[] = [];
for (const step of Object.keys(sizes[0])) {
  const entrants = sizes.map((steps, i) => ({ engine: String(i), label: step, run: steps[step] }));
  const ms = [...(await race(entrants, REPETITIONS)).values()].map((timing) => timing.ms);
  const bytes = entrants.map(({ run }) => measureAllocation(run)).map(({ heap, buffers }) => heap + buffers);
  growths.push({ step, ms, bytes });
}
console.log(JSON.stringify(growths));
