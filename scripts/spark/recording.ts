/**
 * The files in fixtures/spark/, one per suite, in JSON Lines: a header, then for each section a table followed
 * by the cases that run over it. A case holds Spark's answer under ANSI and, in `legacy`, what differs without.
 */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';

/** A value as `fromRows` takes it, except that BINARY is hex. */
export type Cell = null | boolean | number | string | Cell[] | { [field: string]: Cell };

export interface TableData {
  schema: string;
  rows: Record<string, Cell>[];
}

export type Question = { expr: string } | { filter: string };

export interface ValueAnswer {
  type: string;
  /** Each row cast to a string; null also where the row fails. */
  values: (string | null)[];
  /** The failing rows, by error class. */
  errors: Record<string, number[]>;
}

export type Answer = ValueAnswer | { keep: number[] } | { error: string };

export interface RecordedCase {
  question: Question;
  ansi: Answer;
  legacy: Answer;
}

export interface Section<Case> extends TableData {
  timeZone: string;
  cases: Case[];
}

export interface Recording {
  suite: string;
  spark: string;
  java: string;
  sections: Section<RecordedCase>[];
}

/** An answer on disk. Booleans take a letter a row, and `errors` is left out when there are none. */
interface Stored {
  type?: string;
  values?: string | (string | null)[];
  errors?: Record<string, number[]>;
  keep?: number[];
  error?: string;
}

type StoredCase = Question & Stored & { legacy?: Stored };

const FOLDER = new URL('../../fixtures/spark/', import.meta.url);
const BOOLEANS: Record<string, string | null> = { T: 'true', F: 'false', '-': null };

export function recordedSuites(): string[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith('.jsonl'))
    .map((file) => file.replace('.jsonl', ''))
    .sort();
}

export function readRecording(suite: string): Recording {
  const [header, ...lines] = readFileSync(new URL(`${suite}.jsonl`, FOLDER), 'utf8')
    .trimEnd()
    .split('\n');
  const sections: Section<RecordedCase>[] = [];
  for (const text of lines) {
    const line: StoredCase | Omit<Section<never>, 'cases'> = JSON.parse(text);
    if ('schema' in line) sections.push({ ...line, cases: [] });
    else sections[sections.length - 1].cases.push(loadCase(line));
  }
  return { ...JSON.parse(header), sections };
}

export function writeRecording({ sections, ...header }: Recording): void {
  const body = sections.flatMap(({ cases, ...table }) => [table, ...cases.map(storeCase)]);
  const text = [header, ...body].map((line) => `${JSON.stringify(line)}\n`).join('');
  writeFileSync(new URL(`${header.suite}.jsonl`, FOLDER), text);
}

function storeCase({ question, ansi, legacy }: RecordedCase): StoredCase {
  const first = store(ansi);
  if (isDeepStrictEqual(ansi, legacy)) return { ...question, ...first };
  const second = store(legacy);
  if (second.type === first.type) delete second.type;
  if (isDeepStrictEqual(second.values, first.values)) delete second.values;
  return { ...question, ...first, legacy: second };
}

/** `legacy` inherits the type and values but never the errors, so `{}` reads "NULL where ANSI fails". */
function loadCase(line: StoredCase): RecordedCase {
  const question = 'expr' in line ? { expr: line.expr } : { filter: line.filter };
  const legacy = line.legacy ? { type: line.type, values: line.values, ...line.legacy } : line;
  return { question, ansi: load(line), legacy: load(legacy) };
}

function store(answer: Answer): Stored {
  if (!('values' in answer)) return { ...answer };
  const { type, errors } = answer;
  const values =
    type === 'boolean'
      ? answer.values.map((value) => value?.[0].toUpperCase() ?? '-').join('')
      : answer.values;
  return Object.keys(errors).length > 0 ? { type, values, errors } : { type, values };
}

function load({ error, keep, type = '', values = [], errors = {} }: Stored): Answer {
  if (error) return { error };
  if (keep) return { keep };
  return { type, values: typeof values === 'string' ? [...values].map((c) => BOOLEANS[c]) : values, errors };
}
