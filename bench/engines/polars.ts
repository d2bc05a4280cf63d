import type { Table } from 'apache-arrow';
import type { DataFrame, LazyDataFrame } from 'nodejs-polars';
import { pl, toDataFrame } from '../libraries/polars.ts';
import type { PolarsWording, Workload } from '../workloads/workload.ts';
import type { Form, Prepared } from './engine.ts';

export function prepare(table: Table, { sql, polars = [sql] }: Workload): Prepared {
  const frame = toDataFrame(table);
  const forms = polars.flatMap((wording, index) =>
    Object.entries(plans(frame, wording)).map(
      ([shape, plan]): Form => ({
        label: polars.length > 1 ? `${shape}, wording ${index + 1}` : shape,
        count: (): number => Number(plan.collectSync().row(0)[0]),
      }),
    ),
  );
  return { forms };
}

/** SQL keeps an integer literal an integer, where `pl.lit` makes a double and the column is cast to it. */
function plans(frame: DataFrame, wording: PolarsWording): Record<'filter' | 'sum', LazyDataFrame> {
  if (typeof wording === 'string') {
    const context = pl.SQLContext({ data: frame });
    return {
      filter: context.execute(`SELECT count(*) FROM data WHERE ${wording}`),
      sum: context.execute(`SELECT sum(${wording}) FROM data`),
    };
  }
  const predicate = wording(pl);
  return {
    filter: frame.lazy().filter(predicate).select(pl.len()),
    sum: frame.lazy().select(predicate.sum()),
  };
}
