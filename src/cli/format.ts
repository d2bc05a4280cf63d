import { format } from '../api/syntax.ts';
import { printable } from '../errors/quote.ts';
import { pointingInto } from './failure.ts';

export function formatCommand(filter: string): Promise<void> {
  return pointingInto(filter, () => {
    // Strings come escaped, but a name in backticks has no escapes, so only a terminal gets it changed.
    const text = format(filter);
    process.stdout.write(`${process.stdout.isTTY ? printable(text) : text}\n`);
  });
}
