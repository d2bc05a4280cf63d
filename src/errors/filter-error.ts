import { type Diagnostic, diagnose, MAX_DIAGNOSTICS, type Place, type Problem } from './diagnostic.ts';

export const TIMEOUT = 'TIMEOUT';

/** Whatever a filter, its data or a file gets wrong. */
export class FilterError extends Error {
  override readonly name = 'FilterError';
  /** The first error's code: Spark's error class where Spark has one. */
  readonly code: string;
  /** Where the filter is wrong. Empty when the fault lies in the data or the options alone. */
  readonly diagnostics: readonly Diagnostic[];
  /** The row, counted from 0, that held a bad value. */
  readonly row: number | undefined;

  constructor(
    code: string,
    message: string,
    details: { diagnostics?: readonly Diagnostic[]; row?: number; cause?: unknown } = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.diagnostics = details.diagnostics ?? [];
    this.row = details.row;
  }
}

/** The error for a list that holds at least one diagnostic of severity `error`. */
export function errorFrom(diagnostics: readonly Diagnostic[], cause?: unknown): FilterError {
  const first = diagnostics.find((diagnostic) => diagnostic.severity === 'error') ?? diagnostics[0];
  const message = `${first.message} (line ${first.line}, column ${first.column})`;
  return new FilterError(first.code, first.hint ? `${message} ${first.hint}` : message, {
    diagnostics,
    cause,
  });
}

export function errorAt(place: Place, problem: Problem, cause?: unknown): FilterError {
  return errorFrom([diagnose(problem, place)], cause);
}

/** Adds the row to a `FilterError` that a row caused, and leaves any other error as it is. */
export function inRow(error: unknown, row: number): unknown {
  if (!(error instanceof FilterError) || error.code === TIMEOUT) return error;
  const { code, message, diagnostics, cause } = error;
  return new FilterError(code, `Row ${row}: ${message}`, { diagnostics, row, cause });
}

/** Maps each item, and reports the errors of all of them together. */
export function mapReportingAll<Item, Result>(
  items: readonly Item[],
  work: (item: Item, position: number) => Result,
): Result[] {
  const errors: Diagnostic[] = [];
  const results: Result[] = [];
  for (const [position, item] of items.entries()) {
    try {
      if (errors.length < MAX_DIAGNOSTICS) results.push(work(item, position));
    } catch (error) {
      if (!(error instanceof FilterError) || error.diagnostics.length === 0) throw error;
      errors.push(...error.diagnostics);
    }
  }
  if (errors.length > 0) throw errorFrom(errors.slice(0, MAX_DIAGNOSTICS));
  return results;
}
