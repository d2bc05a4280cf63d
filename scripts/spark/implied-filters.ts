import type { Answer, ValueAnswer } from './recording.ts';
import { isTranscendental } from './same-value.ts';

export interface ImpliedFilter {
  text: string;
  answer: Answer;
}

const NUMERIC = /^(?:tinyint|smallint|int|bigint|float|double|decimal\(.*)$/;

/**
 * Filters whose rows follow from Spark's values of `expr`. A value is computed row by row, so it takes a filter to
 * have Spark judge the rules and the block kernels.
 */
export function impliedFilters(expr: string, { type, values }: ValueAnswer): ImpliedFilter[] {
  const keeping = (text: string, test: (value: string) => boolean): ImpliedFilter => ({
    text,
    answer: { keep: values.flatMap((value, row) => (value !== null && test(value) ? [row] : [])) },
  });
  if (type === 'boolean') {
    return [
      keeping(expr, (value) => value === 'true'),
      keeping(`NOT (${expr})`, (value) => value === 'false'),
    ];
  }
  const present = values.filter((value) => value !== null);
  if (!NUMERIC.test(type) || present.length === 0) return [];
  // NaN is above every number. A plain 0 would round a DECIMAL(38,38), to make room for its own digit.
  const positive = keeping(`(${expr}) > CAST(0 AS ${type})`, (value) => value === 'NaN' || Number(value) > 0);
  if (isTranscendental(expr)) return [positive];
  const chosen = present[present.length >> 1];
  const isChosen = (value: string): boolean =>
    value === chosen || (Number(value) === 0 && Number(chosen) === 0);
  return [positive, keeping(`(${expr}) = CAST('${chosen}' AS ${type})`, isChosen)];
}
