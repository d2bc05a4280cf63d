import { once } from 'node:events';
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { FilterError } from '../../errors/filter-error.ts';
import { fileError } from '../../sources/file.ts';

export type Pieces = Iterable<string | Uint8Array>;

/** Writes beside the file and then renames, so that a failure leaves an existing file whole. */
async function replaceFile(path: string, pieces: Pieces): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe must be written to, not replaced.
  if (existing && !existing.isFile()) return writeFile(path, pieces);
  const target = existing ? await realpath(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    await writeFile(draft, pieces, { flag: 'wx', mode: existing?.mode });
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Writes to a file, or without a path to standard output. */
export async function writeTo(path: string | undefined, pieces: Pieces): Promise<void> {
  if (path === undefined) {
    for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    return;
  }
  try {
    await replaceFile(path, pieces);
  } catch (error) {
    throw error instanceof FilterError ? error : fileError('write', path, error);
  }
}
