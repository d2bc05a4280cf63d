import type { EngineEntry } from '../engines/engine.ts';
import type { CountResult } from '../measure/count-race.ts';
import { figure, markdownTable } from '../report/markdown.ts';
import { nativeRatio } from './count-targets.ts';

export function timesTable(results: readonly CountResult[], engines: readonly EngineEntry[]): string {
  return markdownTable(
    ['Workload', 'Kept', ...engines.map(({ name }) => name), 'rowsieve / native'],
    results.map((result) => [
      result.workload.name,
      figure(result.kept),
      ...engines.map(({ name }) => figure(result.timings.get(name)?.ms, 2)),
      figure(nativeRatio(result), 2),
    ]),
  );
}

/** Paragraphs that say which form won for each native engine; none if no such engine ran. */
export function formsTable(results: readonly CountResult[], engines: readonly EngineEntry[]): string[] {
  const names = engines.filter(({ native }) => native).map(({ name }) => name);
  if (names.length === 0) return [];
  const rows = results.map(({ workload, timings }) => [
    workload.name,
    ...names.map((name) => timings.get(name)?.label ?? '-'),
  ]);
  return [
    'The fastest form of each native peer, which is the one shown above:',
    markdownTable(['Workload', ...names], rows),
  ];
}
