import { createRequire } from 'node:module';
import type * as DuckDB from '@duckdb/duckdb-wasm/blocking';
import { type Table, tableToIPC } from 'apache-arrow';
import type { Workload } from '../workloads/workload.ts';
import { countQueries, loadScript } from './duckdb-sql.ts';
import type { Form, Prepared } from './engine.ts';

const require = createRequire(import.meta.url);
// The blocking build runs on this thread, so no time goes on messages to a worker.
const duckdb: typeof DuckDB = require('@duckdb/duckdb-wasm/blocking');

function bundle(variant: string): { mainModule: string; mainWorker: string } {
  return {
    mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${variant}.wasm`),
    mainWorker: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-node-${variant}.worker.cjs`),
  };
}

const bundles = { mvp: bundle('mvp'), eh: bundle('eh') };
const database = await duckdb.createDuckDB(bundles, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
await database.instantiate();

export function prepare(table: Table, workload: Workload): Prepared {
  database.open({ path: ':memory:' });
  const connection = database.connect();
  connection.query('SET autoinstall_known_extensions = false; SET autoload_known_extensions = false');
  connection.insertArrowFromIPCStream(tableToIPC(table, 'stream'), { name: 'staged' });
  connection.query(loadScript(table.schema));

  const forms = countQueries(workload).map(({ label, text }): Form => {
    const statement = connection.prepare(text);
    return { label, count: (): number => Number(statement.query().getChildAt(0)?.get(0)) };
  });
  return { forms, close: (): void => connection.close() };
}
