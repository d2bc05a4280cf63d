import { inlined, plainId } from '../plan/expressions.ts';
import type { PlanRule } from './rule.ts';

/** Two projections become one where that computes nothing twice: the upper only picks a computed column, once. */
export const mergeProjects: PlanRule<'project'> = {
  name: 'MergeProjects',
  on: ['project'],
  rewrite({ input, output }) {
    if (input.kind !== 'project') return undefined;
    const below = new Map(input.output.map(({ id, expr }) => [id, expr]));
    const picked = new Set<string>();
    const merged = output.map((column) => {
      const expr = inlined(column.expr, (id) => {
        const source = below.get(id);
        if (source?.kind === 'column') return source;
        const isFirstPick = plainId(column.expr) === id && !picked.has(id);
        picked.add(id);
        return isFirstPick ? source : undefined;
      });
      return expr && { ...column, expr };
    });
    return merged.every((column) => column !== undefined)
      ? { kind: 'project', input: input.input, output: merged }
      : undefined;
  },
};
