import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import type { Table } from 'apache-arrow';
import { toDataFrame } from '../libraries/polars.ts';
import type { Workload } from '../workloads/workload.ts';
import { countQueries, loadScript } from './duckdb-sql.ts';
import type { Form, Prepared } from './engine.ts';

export async function prepare(table: Table, workload: Workload): Promise<Prepared> {
  const database = await DuckDBInstance.create(':memory:', {
    threads: '1',
    autoinstall_known_extensions: 'false',
  });
  const connection = await database.connect();
  await stage(connection, table);
  await connection.run(loadScript(table.schema));

  const forms: Form[] = [];
  for (const { label, text } of countQueries(workload)) {
    const statement = await connection.prepare(text);
    const count = async (): Promise<number> => Number((await statement.runAndReadAll()).value(0, 0));
    forms.push({ label, count });
  }
  return {
    forms,
    close(): void {
      connection.closeSync();
      database.closeSync();
    },
  };
}

/** The Node client cannot take Arrow, so the data goes in through a Parquet file. */
async function stage(connection: DuckDBConnection, table: Table): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'rowsieve-bench-'));
  try {
    const file = join(folder, 'data.parquet');
    toDataFrame(table).writeParquet(file, { compression: 'uncompressed' });
    await connection.run('CREATE TABLE staged AS FROM read_parquet($file)', { file });
  } finally {
    await rm(folder, { recursive: true });
  }
}
