import { termsOf } from '../plan/expressions.ts';
import { sourceFilter } from '../plan/source-filter.ts';
import type { PlanRule } from './rule.ts';

/** Tells a source the terms that test columns against constants. */
export const pushIntoScan: PlanRule<'filter'> = {
  name: 'PushIntoScan',
  on: ['filter'],
  rewrite(node) {
    const { input: scan, condition } = node;
    if (scan.kind !== 'scan' || scan.pushed.length > 0) return undefined;
    const pushed = termsOf(condition).filter(sourceFilter);
    return pushed.length > 0 ? { ...node, input: { ...scan, pushed } } : undefined;
  },
};
