import type * as arrow from 'apache-arrow';
import type { Extent, Rows, Text } from '../kernels/kernels.ts';
import { BLOCK_ROWS } from '../kernels/workspace.ts';
import { bytesReader } from './reader.ts';

let scratch: Int32Array | undefined;

/**
 * A block of text in any layout, as plain offsets and bytes counted from the block's start.
 * It is good until the next call. Rows that are out may be left empty.
 */
export function repackText(data: arrow.Data, { from, count }: Extent, rows: Rows): Text {
  scratch ??= new Int32Array(BLOCK_ROWS + 1);
  const offsets = scratch;
  const large = data.valueOffsets as BigInt64Array | undefined;
  if (large) {
    const start = large[from];
    for (let i = 1; i <= count; i++) offsets[i] = Number(large[from + i] - start);
    return { offsets, bytes: data.values.subarray(Number(start), Number(large[from + count])) };
  }
  const read = bytesReader(data);
  const parts: Uint8Array[] = [];
  for (let i = 0; i < count; i++) {
    if ((rows[i >>> 5] >>> i) & 1) parts[i] = read(from + i);
    offsets[i + 1] = offsets[i] + (parts[i]?.length ?? 0);
  }
  const bytes = new Uint8Array(offsets[count]);
  parts.forEach((part, i) => {
    bytes.set(part, offsets[i]);
  });
  return { offsets, bytes };
}
