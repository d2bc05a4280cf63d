import type * as arrow from 'apache-arrow';
import { compile } from '../api/compile.ts';
import { readOptions } from '../api/read-options.ts';
import { FilterError } from '../errors/filter-error.ts';
import { didYouMean } from '../errors/nearest.ts';
import { code } from '../errors/quote.ts';
import { COMMAND_LINE, renderDiagnostic } from './diagnostics.ts';
import { onRowsOf, pointingInto } from './failure.ts';
import { type CommonFlags, optionsOf } from './flags.ts';
import { combine, readInputs } from './inputs.ts';
import { destinationOf, writeTo } from './output/destination.ts';
import { chooseFormat, type Format, writeTable } from './output/write-table.ts';

interface FilterFlags extends CommonFlags {
  readonly format?: Format;
  readonly output?: string;
  readonly escapeFormulas: boolean;
  readonly count?: boolean;
  readonly select?: string;
  readonly limit?: number;
}

function selectedColumns({ names }: arrow.Schema, list: string): number[] {
  const known = names as string[];
  // A name may hold a comma where it is in backticks.
  return (list.match(/\s*`(?:[^`]|``)*`\s*|[^,]+/g) ?? ['']).map((written) => {
    const name = written.trim().replace(/^`(.*)`$/s, (_, inner: string) => inner.replaceAll('``', '`'));
    const position = known.includes(name)
      ? known.indexOf(name)
      : known.findIndex((column) => column.toLowerCase() === name.toLowerCase());
    if (position >= 0) return position;
    throw new FilterError(
      'UNRESOLVED_COLUMN',
      `--select: There is no column ${code(name)}. ${didYouMean(name, known) ?? ''}`.trim(),
    );
  });
}

export function filterCommand(text: string, paths: readonly string[], flags: FilterFlags): Promise<void> {
  return pointingInto(text, async () => {
    // Wrong flags are reported before any time goes on reading.
    const options = optionsOf(flags);
    const { zone } = readOptions(options);
    const destination = destinationOf(flags.output);
    const format = flags.count ? undefined : chooseFormat(flags.format, destination);

    const inputs = await readInputs(paths);
    const { schema } = inputs[0].table;
    const filter = compile(text, schema, options);
    const columns =
      flags.select === undefined ? [...schema.fields.keys()] : selectedColumns(schema, flags.select);
    for (const warning of filter.warnings)
      process.stderr.write(renderDiagnostic(warning, text, COMMAND_LINE));

    const { limit = Number.POSITIVE_INFINITY, escapeFormulas } = flags;
    if (format === undefined) {
      const count = inputs.reduce(
        (sum, { path, table }) => sum + onRowsOf(path, () => filter.count(table)),
        0,
      );
      return writeTo(destination, [`${Math.min(count, limit)}\n`]);
    }
    const kept = inputs.map(({ path, table }) => onRowsOf(path, () => filter.apply(table)));
    return writeTable(combine(kept, columns, limit), destination, { format, zone, escapeFormulas });
  });
}
