import { type Table, tableToIPC } from 'apache-arrow';
import type { DataFrame } from 'nodejs-polars';

// Polars sizes its thread pool once, so this must precede the import.
process.env.POLARS_MAX_THREADS = '1';

export const pl = await import('nodejs-polars');

/** Dictionary columns arrive as Categorical. */
export function toDataFrame(table: Table): DataFrame {
  return pl.readIPC(Buffer.from(tableToIPC(table, 'file'))).rechunk();
}
