import { isNullFilled, type JoinType, type Side } from '../plan/node.ts';
import { rejectsNulls } from './join-terms.ts';
import type { PlanRule } from './rule.ts';

/** A filter that drops the rows which an outer join fills with NULLs makes it an inner join. `name IS NULL` does not. */
export const narrowOuterJoin: PlanRule<'filter'> = {
  name: 'NarrowOuterJoin',
  on: ['filter'],
  rewrite(node, settings) {
    const { input: join, condition } = node;
    if (join.kind !== 'join' || !join.type.endsWith('_outer')) return undefined;
    const staysFilled = (side: Side): boolean =>
      isNullFilled(join.type, side) &&
      !rejectsNulls(
        condition,
        (id) => join.output.some((column) => column.id === id && column.side === side),
        settings,
      );
    const [left, right] = [staysFilled('left'), staysFilled('right')];
    const type: JoinType = left ? (right ? 'full_outer' : 'right_outer') : right ? 'left_outer' : 'inner';
    return type === join.type ? undefined : { ...node, input: { ...join, type, inferred: false } };
  },
};
