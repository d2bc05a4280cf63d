import type { Table } from 'apache-arrow';
import type { Workload } from '../workloads/workload.ts';
import type { Prepared } from './engine.ts';

export function prepare(table: Table, { loop }: Workload): Prepared {
  return { forms: loop === undefined ? [] : [{ label: 'typed arrays', count: (): number => loop(table) }] };
}
