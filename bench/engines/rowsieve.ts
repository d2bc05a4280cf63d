import type { Table } from 'apache-arrow';
import { compile } from '../libraries/rowsieve.ts';
import type { Workload } from '../workloads/workload.ts';
import type { Prepared } from './engine.ts';
import { warmKernels } from './rowsieve-warm-up.ts';

const OPTIONS = { simd: true };

warmKernels(OPTIONS);

export function prepare(table: Table, { sql }: Workload): Prepared {
  const filter = compile(sql, table.schema, OPTIONS);
  return { forms: [{ label: 'SIMD', count: (): number => filter.count(table) }] };
}
