import { runProbe } from '../measure/run-probe.ts';
import type { Growth } from '../measure/scaling-probe.ts';
import { figure, markdownTable } from '../report/markdown.ts';
import type { Target } from '../report/targets.ts';
import { GROWING } from '../workloads/scaling.ts';
import type { Section, Settings, Suite } from './suite.ts';

/** Linear growth gives 10 and quadratic 100. Sorting, caches and the collector add a little to the first. */
const NEAR_LINEAR = 20;

export const scalingSuite: Suite = { name: 'scaling', run };

function ratio([usual, large]: readonly number[]): number {
  return large / usual;
}

async function run({ engines }: Settings): Promise<Section | undefined> {
  if (!engines.some(({ name }) => name === 'rowsieve')) return undefined;
  const results = GROWING.flatMap(({ name, usualSize }) => {
    console.error(`Scaling: ${name}`);
    const growths = runProbe<Growth[]>('scaling-probe.ts', [name]);
    return growths.map((growth) => ({ ...growth, title: `${name}, ${figure(usualSize)}: ${growth.step}` }));
  });

  function worst(name: string, measure: 'ms' | 'bytes'): Target {
    const measured = Math.max(...results.map((result) => ratio(result[measure])));
    return { name: `${name} at ten times the size, worst ratio`, measured, atMost: NEAR_LINEAR };
  }
  const table = markdownTable(
    ['Usual size and step', 'ms', 'ms at 10×', 'Ratio', 'MB', 'MB at 10×', 'Ratio'],
    results.map(({ title, ms, bytes }) => [
      title,
      ...ms.map((time) => figure(time, 2)),
      figure(ratio(ms), 1),
      ...bytes.map((size) => figure(size / 1e6, 2)),
      figure(ratio(bytes), 1),
    ]),
  );
  return {
    title: 'Scaling',
    body: `Time, and all that is allocated, garbage included, on one thread. A ratio of 10 is linear.\n\n${table}`,
    targets: [worst('Time', 'ms'), worst('Memory', 'bytes')],
  };
}
