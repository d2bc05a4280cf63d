import { type Data, makeVector, Table } from 'apache-arrow';

export type ColumnMakers = Readonly<Record<string, () => Data>>;

export interface Dataset {
  /** One batch holding only the columns that the filter names. */
  tableFor(sql: string): Table;
}

/** Makes each column on first use, so that a run of one workload starts quickly. */
export function lazyDataset(makers: ColumnMakers): Dataset {
  const made: Record<string, Data> = {};
  return {
    tableFor(sql: string): Table {
      const words = new Set(sql.match(/\w+/g));
      const names = Object.keys(makers).filter((name) => words.has(name));
      for (const name of names) made[name] ??= makers[name]();
      return new Table(Object.fromEntries(names.map((name) => [name, makeVector(made[name])])));
    },
  };
}
