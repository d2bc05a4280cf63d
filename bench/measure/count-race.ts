import { type Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import type { EngineEntry, Form, Prepared } from '../engines/engine.ts';
import type { Workload } from '../workloads/workload.ts';
import { type Entrant, race, type Timing } from './race.ts';

export interface CountResult {
  readonly workload: Workload;
  readonly rows: number;
  /** Missing when no engine ran. */
  readonly kept: number | undefined;
  readonly timings: ReadonlyMap<string, Timing>;
}

/** Races the engines on one workload, and throws if any run's count differs from the first. */
export async function raceCounts(
  workload: Workload,
  table: Table,
  engines: readonly EngineEntry[],
  repetitions: number,
): Promise<CountResult> {
  let first: { readonly by: string; readonly kept: number } | undefined;

  function checked(engine: string, { label, count }: Form): Entrant {
    const by = `${engine} (${label})`;
    async function run(): Promise<void> {
      const kept = await count();
      first ??= { by, kept };
      if (kept !== first.kept) {
        throw new Error(`${workload.name}: ${by} counts ${kept}, but ${first.by} counts ${first.kept}`);
      }
    }
    return { engine, label, run };
  }

  const prepared = new Map<string, Prepared>();
  try {
    for (const { name, load } of engines) {
      const { prepare } = await load();
      prepared.set(name, await prepare(copyOf(table), workload));
    }
    const entrants = [...prepared].flatMap(([name, { forms }]) => forms.map((form) => checked(name, form)));
    const timings = await race(entrants, repetitions);
    return { workload, rows: table.numRows, kept: first?.kept, timings };
  } finally {
    for (const { close } of prepared.values()) close?.();
  }
}

/** With shared buffers, an engine would find them in the processor's cache after the one before it. */
function copyOf(table: Table): Table {
  return tableFromIPC(tableToIPC(table));
}
