/** The small vocabulary that suites are written in. */
import type { Cell, Question, Section, TableData } from './recording.ts';

export type Suite = Section<Question>[];

type Choice = string | number | readonly (string | number)[];

const SEPARATOR = /\n| ; /;

/**
 * Raw texts, separated by a line break or ` ; `. An interpolated array multiplies its text:
 * each`f(${[1, 2]}) ; g(x)` is f(1), f(2) and g(x).
 */
export function each(template: TemplateStringsArray, ...choices: Choice[]): string[] {
  const done: string[] = [];
  let open = [''];
  template.raw.forEach((raw, position) => {
    const [rest, ...starts] = raw.replaceAll('\\`', '`').split(SEPARATOR);
    open = open.map((text) => text + rest);
    for (const start of starts) {
      done.push(...open);
      open = [start];
    }
    const options = [choices[position] ?? ''].flat();
    open = open.flatMap((text) => options.map((option) => text + option));
  });
  return [...done, ...open].map((text) => text.trim()).filter((text) => text !== '');
}

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** A SQL string literal that holds exactly `text`. */
export function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

/** A table from `{ 'name TYPE': cells }`. Short columns are filled with NULL, and a row of NULLs comes last. */
export function table(columns: Record<string, Cell[]>): TableData {
  const length = Math.max(...Object.values(columns).map((cells) => cells.length)) + 1;
  const rows = Array.from({ length }, (_, row) =>
    Object.fromEntries(Object.entries(columns).map(([ddl, cells]) => [columnName(ddl), cells[row] ?? null])),
  );
  return { schema: Object.keys(columns).join(', '), rows };
}

/** A table written row by row, for arguments that belong together. */
export function tuples(columns: string[], rows: Cell[][]): TableData {
  return table(Object.fromEntries(columns.map((ddl, column) => [ddl, rows.map((row) => row[column])])));
}

export function values(data: TableData, exprs: string[], timeZone = 'UTC'): Section<Question> {
  return { timeZone, ...data, cases: [...new Set(exprs)].map((expr) => ({ expr })) };
}

export function filters(data: TableData, texts: string[], timeZone = 'UTC'): Section<Question> {
  return { timeZone, ...data, cases: [...new Set(texts)].map((filter) => ({ filter })) };
}

/** One row, for cases about literals. */
export const ONE_ROW: TableData = { schema: 'one INT', rows: [{ one: 1 }] };

function columnName(ddl: string): string {
  return ddl.startsWith('`') ? ddl.slice(1, ddl.lastIndexOf('`')) : ddl.slice(0, ddl.indexOf(' '));
}
