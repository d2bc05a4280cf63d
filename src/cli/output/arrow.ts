import * as arrow from 'apache-arrow';
import { batchOf } from '../../columns/build.ts';
import { gather } from '../../columns/gather.ts';
import { note } from '../failure.ts';
import { type Destination, writeTo } from './destination.ts';

/** Arrow's writer mishandles some sliced layouts, so a batch is copied to start at its buffers' start. */
function compact({ schema, data, numRows }: arrow.RecordBatch): arrow.RecordBatch {
  const rows = new Uint32Array(numRows).map((_, row) => row);
  return batchOf(
    schema,
    data.children.map((child) => gather(child, rows)),
    numRows,
  );
}

export async function writeArrow({ schema, batches }: arrow.Table, destination: Destination): Promise<void> {
  // The file format allows one dictionary for each column. A stream may replace them.
  const isShared = batches.every(({ dictionaries }) =>
    [...dictionaries].every(([id, entries]) => batches[0].dictionaries.get(id) === entries),
  );
  const table = new arrow.Table(schema, batches.map(compact));
  await writeTo(destination, [arrow.tableToIPC(table, isShared ? 'file' : 'stream')]);
  if (!isShared) note("The output has Arrow's stream format, since a column has more than one dictionary.");
}
