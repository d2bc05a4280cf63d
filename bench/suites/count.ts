import type { Dataset } from '../data/dataset.ts';
import { type CountResult, raceCounts } from '../measure/count-race.ts';
import { figure } from '../report/markdown.ts';
import type { Workload } from '../workloads/workload.ts';
import { formsTable, timesTable } from './count-tables.ts';
import { loopTargets, nativeTargets } from './count-targets.ts';
import type { Section, Settings, Suite } from './suite.ts';

export function countSuite(
  name: string,
  all: readonly Workload[],
  openDataset: (rows: number) => Dataset | Promise<Dataset>,
): Suite {
  async function run({ engines, workloads, rows, repetitions }: Settings): Promise<Section | undefined> {
    const chosen = all.filter((workload) => workloads.includes(workload));
    if (chosen.length === 0) return undefined;

    const dataset = await openDataset(rows);
    const results: CountResult[] = [];
    for (const workload of chosen) {
      console.error(`Racing ${workload.name}`);
      results.push(await raceCounts(workload, dataset.tableFor(workload.sql), engines, repetitions));
    }
    return {
      title: `count: ${name}, ${figure(results[0].rows)} rows`,
      body: [
        `Milliseconds on one thread, the median of up to ${repetitions} runs in turns. The counts agree.`,
        timesTable(results, engines),
        ...formsTable(results, engines),
      ].join('\n\n'),
      targets: [...nativeTargets(name, results), ...loopTargets(results)],
    };
  }
  return { name, run };
}
