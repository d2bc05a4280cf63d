// Runs as a process of its own, so that scratch space kept from a larger table cannot hide growth.
// Arguments: rows, engine, workload names. Prints an Allocation for each workload, as JSON.
import { generatedDataset } from '../data/generated.ts';
import { ENGINES } from '../engines/index.ts';
import { GENERATED_WORKLOADS } from '../workloads/generated.ts';
import { type Allocation, measureAllocation } from './allocation.ts';

const WARM_UP_ROWS = 20_000;
const WARM_UP_RUNS = 100;

const [rows, engineName, ...workloadNames] = process.argv.slice(2);
const [engine] = ENGINES.filter(({ name }) => name === engineName);
const { prepare } = await engine.load();
const warmUpData = generatedDataset(WARM_UP_ROWS);
const data = generatedDataset(Number(rows));

const allocations: Allocation[] = [];
for (const workload of GENERATED_WORKLOADS.filter(({ name }) => workloadNames.includes(name))) {
  // Code that V8 has not yet optimized boxes its numbers, which would count as allocation.
  const [warmUp] = (await prepare(warmUpData.tableFor(workload.sql), workload)).forms;
  for (let run = 0; run < WARM_UP_RUNS; run++) warmUp.count();

  const [form] = (await prepare(data.tableFor(workload.sql), workload)).forms;
  allocations.push(measureAllocation(form.count));
}
console.log(JSON.stringify(allocations));
