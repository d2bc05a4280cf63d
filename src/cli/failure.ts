import { FilterError } from '../errors/filter-error.ts';
import { printable } from '../errors/quote.ts';
import { FILE_UNREADABLE, nameOf } from '../sources/file.ts';
import { COMMAND_LINE, renderDiagnostic } from './diagnostics.ts';

export const EXIT = { badInput: 1, usage: 2 } as const;

const USAGE = 'INVALID_USAGE';
const USAGE_CODES = new Set([USAGE, FILE_UNREADABLE, 'INVALID_OPTION', 'INVALID_SCHEMA']);

export function usageError(message: string): FilterError {
  return new FilterError(USAGE, message);
}

export function note(message: string): void {
  process.stderr.write(`rowsieve: ${printable(message)}\n`);
}

export function reportFailure(error: unknown): void {
  note(error instanceof Error ? error.message : String(error));
  process.exitCode = error instanceof FilterError && USAGE_CODES.has(error.code) ? EXIT.usage : EXIT.badInput;
}

/** Runs a command on a filter from the command line, and shows any error in it under the filter's text. */
export async function pointingInto(filter: string, command: () => void | Promise<void>): Promise<void> {
  try {
    await command();
  } catch (error) {
    if (!(error instanceof FilterError) || error.diagnostics.length === 0) throw error;
    for (const diagnostic of error.diagnostics)
      process.stderr.write(renderDiagnostic(diagnostic, filter, COMMAND_LINE));
    process.exitCode = EXIT.badInput;
  }
}

/** Runs a filter on one file's rows, and names the file and the row in the error that a bad value causes. */
export function onRowsOf<Result>(path: string, run: () => Result): Result {
  try {
    return run();
  } catch (cause) {
    if (!(cause instanceof FilterError) || cause.row === undefined) throw cause;
    const diagnostics = cause.diagnostics.map((diagnostic) => ({
      ...diagnostic,
      message: `Row ${cause.row} of ${nameOf(path)}: ${diagnostic.message}`,
    }));
    throw new FilterError(cause.code, `${nameOf(path)}: ${cause.message}`, { diagnostics, cause });
  }
}
