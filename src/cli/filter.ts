import * as arrow from 'apache-arrow';
import { compile } from '../api/compile.ts';
import { readOptions } from '../api/read-options.ts';
import { batchOf } from '../columns/build.ts';
import { FilterError } from '../errors/filter-error.ts';
import { didYouMean } from '../errors/nearest.ts';
import { code } from '../errors/quote.ts';
import { readArrowFile } from '../sources/arrow-file.ts';
import { nameOf, STANDARD_INPUT } from '../sources/file.ts';
import { COMMAND_LINE, renderDiagnostic } from './diagnostics.ts';
import { pointingInto, usageError } from './failure.ts';
import { type CommonFlags, optionsOf } from './flags.ts';
import { writeTo } from './output/destination.ts';
import { type OutputFlags, writeTable } from './output/write-table.ts';

interface FilterFlags extends CommonFlags, OutputFlags {
  readonly count?: boolean;
  readonly select?: string;
  readonly limit?: number;
}

async function readAll(paths: readonly string[]): Promise<arrow.Table> {
  if (paths.length === 0 && process.stdin.isTTY) throw usageError('Give a file to filter.');
  const [first = STANDARD_INPUT, ...others] = paths;
  const { schema, batches } = await readArrowFile(first);
  const all = [...batches];
  for (const path of others) {
    const table = await readArrowFile(path);
    if (String(table.schema.fields) !== String(schema.fields)) {
      throw new FilterError('DATA_MISMATCH', `${nameOf(path)} has other columns than ${nameOf(first)}.`);
    }
    for (const batch of table.batches) all.push(batchOf(schema, batch.data.children, batch.numRows));
  }
  return new arrow.Table(schema, all);
}

function selectedColumns({ names }: arrow.Schema, list: string): number[] {
  const known = names as string[];
  return list.split(',').map((written) => {
    const name = written.trim();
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
    const options = optionsOf(flags);
    const table = await readAll(paths);
    const filter = compile(text, table.schema, options);
    const columns = flags.select === undefined ? undefined : selectedColumns(table.schema, flags.select);
    for (const warning of filter.warnings)
      process.stderr.write(renderDiagnostic(warning, text, COMMAND_LINE));
    const { limit = table.numRows } = flags;
    if (flags.count) return writeTo(flags.output, [`${Math.min(filter.count(table), limit)}\n`]);
    const kept = filter.apply(table);
    const limited = limit < kept.numRows ? kept.slice(0, limit) : kept;
    return writeTable(columns ? limited.selectAt(columns) : limited, flags, readOptions(options).zone);
  });
}
