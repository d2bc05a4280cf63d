import { DataType, type Table, tableToIPC } from 'apache-arrow';
import * as aq from 'arquero';
import { decodeColumns } from '../data/decode.ts';
import type { Workload } from '../workloads/workload.ts';
import type { Form, Prepared } from './engine.ts';

export function prepare(table: Table, { arquero, members }: Workload): Prepared {
  if (arquero === undefined) return { forms: [] };

  function form(label: string, data: aq.ColumnTable): Form {
    data.params({ members });
    return { label, count: (): number => data.filter(`d => ${arquero}`).numRows() };
  }

  const arrays = aq.table(decodeColumns(table));
  const forms = [form('arrays', arrays)];
  // Arquero compares an Arrow dictionary's codes, but reads other Arrow columns slower than arrays.
  const columns = table.schema.fields
    .filter(({ type }) => DataType.isDictionary(type))
    .map(({ name }) => name);
  if (columns.length > 0)
    forms.push(form('dictionaries', arrays.assign(aq.fromArrow(tableToIPC(table), { columns }))));
  return { forms };
}
