import { compile } from '../api/compile.ts';
import { readArrowFile } from '../sources/arrow-file.ts';
import { pointingInto, usageError } from './failure.ts';
import { type CommonFlags, optionsOf } from './flags.ts';

export function explainCommand(
  filter: string,
  file: string | undefined,
  flags: CommonFlags & { schema?: string },
): Promise<void> {
  if (file !== undefined && flags.schema !== undefined)
    throw usageError('Give a file or --schema, not both.');
  return pointingInto(filter, async () => {
    const schema = file === undefined ? flags.schema : (await readArrowFile(file)).schema;
    if (schema === undefined) throw usageError('The plan depends on the types: give a file, or --schema.');
    process.stdout.write(`${compile(filter, schema, optionsOf(flags)).explain()}\n`);
  });
}
