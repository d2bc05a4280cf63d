import { Command, CommanderError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { checkCommand } from './check.ts';
import { EXIT, note, reportFailure } from './failure.ts';
import { collectParam, parseCount } from './flags.ts';
import { formatCommand } from './format.ts';
import { shieldFilters, unshield } from './shield.ts';

function withCommonFlags(command: Command): Command {
  return command
    .option('--no-ansi', 'give NULL for bad values, in place of an error')
    .option('--time-zone <zone>', 'the zone in which times are read (default: UTC)')
    .option(
      '--param <name=value>',
      'a value for :name, as JSON or plain text; may be repeated',
      collectParam,
    );
}

function noteMisuse(text: string): void {
  const message = unshield(text)
    .trimEnd()
    .replace(/^error: /, '')
    .replace('\n(Did you', ' (Did you');
  note(message.startsWith('too many arguments') ? `${message} Put the filter in quotes.` : message);
}

const program = new Command('rowsieve')
  .description("Spark SQL's WHERE clause, for files")
  .version(manifest.version)
  .addHelpText('after', `\nExample:\n  rowsieve filter "delay > 30 AND distance < 500" flights.arrow --count`)
  .exitOverride()
  .configureOutput({ outputError: noteMisuse });

const checking = program
  .command('check')
  .description('validate filters without running them')
  .argument('[filter]', 'one filter; without it, one a line from --file or standard input', unshield)
  .option('--file <path>', 'a file with one filter a line, or - for standard input')
  .addOption(new Option('--schema <ddl>', 'the columns, such as "age INT, name STRING"').conflicts('data'))
  .option('--data <file>', "take the columns from a data file's schema")
  .option('--json', 'print the result as JSON')
  .option('--strict', 'fail on warnings too');
withCommonFlags(checking).action(checkCommand);

// These two need Arrow, which takes longer to load than `check` takes to run.
const filtering = program
  .command('filter')
  .description('print the rows that pass a filter')
  .argument('<filter>', 'the condition', unshield)
  .argument('[files...]', 'Arrow IPC files, or - for standard input')
  .addOption(new Option('--count', 'print only how many rows pass').conflicts('format'))
  .option('--select <columns>', 'keep only these columns, separated by commas')
  .option('--limit <rows>', 'keep at most this many rows', parseCount)
  .addOption(
    new Option('--format <format>', 'default: a table on a terminal, else csv').choices([
      'table',
      'csv',
      'jsonl',
      'arrow',
    ]),
  )
  .option('--no-escape-formulas', 'in CSV, leave text that a spreadsheet would run as it is')
  .option('-o, --output <file>', 'write to a file, whose name implies the format');
withCommonFlags(filtering).action(async (filter, files, flags) =>
  (await import('./filter.ts')).filterCommand(filter, files.map(unshield), flags),
);

const explaining = program
  .command('explain')
  .description('show how a filter is rewritten and run')
  .argument('<filter>', 'the condition', unshield)
  .argument('[file]', 'a data file to take the columns from', unshield)
  .option('--schema <ddl>', 'the columns, in place of a file');
withCommonFlags(explaining).action(async (filter, file, flags) =>
  (await import('./explain.ts')).explainCommand(filter, file, flags),
);

program
  .command('format')
  .description("print a filter's canonical text")
  .argument('<filter>', 'the condition', unshield)
  .action(formatCommand);

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportFailure(error);
  process.exit();
});
// With nowhere left to report to, the exit code must still be the command's own.
process.stderr.on('error', () => {});

program.parseAsync(shieldFilters(process.argv, program)).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  else reportFailure(error);
});
