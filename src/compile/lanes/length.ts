import type { ExprOf } from '../../tree/expr.ts';
import { keepValid } from '../block.ts';
import { foldedText, keepBeyondAscii } from '../folded-text.ts';
import type { Attempt } from '../strips.ts';
import type { Filler, LaneContext } from './lane.ts';
import { rowFiller } from './operands.ts';

/** The length of a text column is that of its bytes, but in the rows that go beyond ASCII. */
export function lengthFiller(call: ExprOf<'call'>, number: number, context: LaneContext): Filler | undefined {
  const [column] = call.args;
  if (call.operation.name !== 'length' || column.kind !== 'column' || column.type.kind !== 'string')
    return undefined;
  const { kernels, scope } = context;
  const slot = scope.slotOf(column);
  const [lane, starts] = [kernels.space.lane(number), kernels.space.lane(number + 1)];
  const general = rowFiller(call, number, context);
  const fill: Attempt = (strip, rows) => {
    const { count, words } = strip;
    const text = foldedText(kernels, strip.views[slot], strip, rows, 'lower');
    if (!text) return general.fill(strip, rows);
    keepValid(kernels, strip.views[slot], strip, rows);
    kernels.lanes.load(text.offsets, { from: 1, count, words }, lane);
    kernels.lanes.load(text.offsets, { from: 0, count, words }, starts);
    kernels.lanes.combine('subtract', lane, starts, count);
    if (text.isAscii) return true;
    const others = kernels.space.copyOf(rows, words);
    keepBeyondAscii(kernels, text, strip, others);
    general.fill(strip, others);
    kernels.space.release();
    return true;
  };
  return { fill, largest: general.largest };
}
