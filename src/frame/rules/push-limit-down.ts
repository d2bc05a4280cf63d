import type { PlanRule } from './rule.ts';

/** A limit moves below a projection, so that only the rows that are wanted get computed. */
export const pushLimitDown: PlanRule<'limit'> = {
  name: 'PushLimitDown',
  on: ['limit'],
  rewrite: ({ input: project, count }) =>
    project.kind === 'project'
      ? { ...project, input: { kind: 'limit', input: project.input, count, output: project.input.output } }
      : undefined,
};
