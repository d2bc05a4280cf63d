import * as arrow from 'apache-arrow';
import { checkBuffers } from '../columns/check-buffers.ts';
import { FilterError } from '../errors/filter-error.ts';
import { bytesAsText } from '../types/bytes.ts';
import { nameOf, readBytes } from './file.ts';

const FILE_MAGIC = 'ARROW1';
const STREAM_MARK = '\xff\xff\xff\xff';

/** Reads a whole Arrow IPC file or stream, from a path or standard input. */
export async function readArrowFile(path: string): Promise<arrow.Table> {
  const bytes = await readBytes(path);
  const refuse = (reason: string, cause?: unknown): never => {
    throw new FilterError('FAILED_READ_FILE', `${nameOf(path)} ${reason}`, { cause });
  };
  const head = bytesAsText(bytes.subarray(0, FILE_MAGIC.length));
  if (head !== FILE_MAGIC && !head.startsWith(STREAM_MARK))
    refuse(bytes.length === 0 ? 'is empty.' : 'is not an Arrow IPC file.');
  if (head === FILE_MAGIC && bytesAsText(bytes.subarray(-FILE_MAGIC.length)) !== FILE_MAGIC)
    refuse('is cut short.');
  try {
    const table = arrow.tableFromIPC(bytes);
    const seen = new Set<arrow.Data>();
    for (const batch of table.batches) checkBuffers(batch.data, seen);
    return table;
  } catch (cause) {
    return refuse(`cannot be read as Arrow. ${(cause as Error).message}`, cause);
  }
}
