import { type Cells, plainWriter } from './cells.ts';

const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
const PLAIN_NUMBER = /^[+-]?\d+(?:[.,]\d+)?$/;

/** An empty string is quoted, which tells it from NULL. */
function quoted(text: string): string {
  return text === '' || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With `onFormula`, text that a spreadsheet would run gets an apostrophe before it, and is reported. */
export function* csvLines({ fields, rows }: Cells, onFormula?: () => void): Iterable<string> {
  const inert = (text: string): string => {
    if (!onFormula || !FORMULA.test(text) || PLAIN_NUMBER.test(text)) return text;
    onFormula();
    return `'${text}`;
  };
  const writers = fields.map(({ type }) => plainWriter(type));
  const isText = fields.map(({ type }) => type.kind === 'string' || type.kind === 'binary');
  yield fields.map(({ name }) => quoted(inert(name))).join(',');
  for (const row of rows()) {
    yield row
      .map((value, i) =>
        value === null ? '' : quoted(isText[i] ? inert(writers[i](value)) : writers[i](value)),
      )
      .join(',');
  }
}
