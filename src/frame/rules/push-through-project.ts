import { filtered, inlined } from '../plan/expressions.ts';
import type { PlanRule } from './rule.ts';
import { splitTerms } from './split-terms.ts';

/** A chain of `x + x` would double a term at each step. */
const LARGEST_COMPUTED_TERM = 500;

/** A filter moves below a projection, with the computed columns written out. */
export const pushThroughProject: PlanRule<'filter'> = {
  name: 'PushThroughProject',
  on: ['filter'],
  rewrite({ input: project, condition }) {
    if (project.kind !== 'project') return undefined;
    const exprs = new Map(project.output.map(({ id, expr }) => [id, expr]));
    const { moved, kept } = splitTerms(condition, (term) => {
      const lowered = inlined(term, (id) => exprs.get(id));
      return lowered && lowered.size <= Math.max(term.size, LARGEST_COMPUTED_TERM) ? lowered : undefined;
    });
    return moved.length > 0
      ? filtered({ ...project, input: filtered(project.input, moved) }, kept)
      : undefined;
  },
};
