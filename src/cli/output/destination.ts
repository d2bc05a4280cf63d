import { once } from 'node:events';
import { closeSync, constants, existsSync, openSync, rmSync, statSync } from 'node:fs';
import { access, chmod, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { isatty } from 'node:tty';
import { FilterError } from '../../errors/filter-error.ts';
import { fileError } from '../../sources/file.ts';

export type Pieces = Iterable<string | Uint8Array>;

export interface Destination {
  /** Absent for standard output. */
  readonly path?: string;
  readonly isTerminal: boolean;
}

const STANDARD_OUTPUT = ['-', '/dev/stdout'];
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function destinationOf(path: string | undefined): Destination {
  if (path === undefined || STANDARD_OUTPUT.includes(path)) return { isTerminal: process.stdout.isTTY };
  try {
    if (!existsSync(path) || !statSync(path).isCharacterDevice()) return { path, isTerminal: false };
    const device = openSync(path, 'w');
    const isTerminal = isatty(device);
    closeSync(device);
    return { path, isTerminal };
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Removes the draft however the work ends, by Ctrl-C too. */
async function withDraft(draft: string, work: () => Promise<void>): Promise<void> {
  const stop = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    await work();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    rmSync(draft, { force: true });
  }
}

/** Writes beside the file and then renames, so that a failure leaves an existing file whole. */
async function replaceFile(path: string, pieces: Pieces): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe must be written to, not replaced.
  if (existing && !existing.isFile()) return writeFile(path, pieces);
  // Renaming would replace even a read-only file.
  if (existing) await access(path, constants.W_OK);
  const target = existing ? await realpath(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  await withDraft(draft, async () => {
    await writeFile(draft, pieces, { flag: 'wx', mode: existing?.mode });
    // The umask may have taken some of the permissions away.
    if (existing) await chmod(draft, existing.mode);
    await rename(draft, target);
  });
}

export async function writeTo({ path }: Destination, pieces: Pieces): Promise<void> {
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
