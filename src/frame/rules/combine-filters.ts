import { filtered, termsOf } from '../plan/expressions.ts';
import type { PlanRule } from './rule.ts';

/** Adjacent filters become one, with the earlier one's terms first. */
export const combineFilters: PlanRule<'filter'> = {
  name: 'CombineFilters',
  on: ['filter'],
  rewrite: ({ input, condition }) =>
    input.kind === 'filter'
      ? filtered(input.input, [...termsOf(input.condition), ...termsOf(condition)])
      : undefined,
};
