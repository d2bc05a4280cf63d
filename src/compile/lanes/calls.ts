import type { ExprOf } from '../../tree/expr.ts';
import { BIGINT } from '../../types/sql-type.ts';
import type { Attempt } from '../strips.ts';
import { checked, type Filler, holdsForAll, keepWithin, type LaneContext } from './lane.ts';
import { kernelFiller } from './operands.ts';
import { type Binary, binaryStep, type Step, unarySteps } from './steps.ts';

const NOT_ZERO = { low: 0, high: 0, outside: true };

function followedBy(
  fill: Attempt,
  steps: readonly Step[],
  number: number,
  { kernels }: LaneContext,
): Attempt {
  if (steps.length === 0) return fill;
  const lane = kernels.space.lane(number);
  return (strip, rows) => {
    if (!fill(strip, rows)) return false;
    for (const step of steps) {
      if (typeof step === 'string') kernels.lanes.transform(step, lane, strip.count);
      else kernels.lanes.combine(step[0], lane, step[1], strip.count);
    }
    return true;
  };
}

function aligned(operand: Filler, factor: number, number: number, context: LaneContext): Filler {
  if (factor === 1) return operand;
  const fill = followedBy(operand.fill, [['times', factor]], number, context);
  return checked(context, BIGINT, number, { fill, largest: operand.largest * factor });
}

function binaryFiller(
  call: ExprOf<'call'>,
  { operation, alignment }: Binary,
  number: number,
  context: LaneContext,
): Filler | undefined {
  const { kernels } = context;
  const { raises, rightFirst } = call.operation;
  // The operand that runs second takes the later lane, and so leaves the other's alone.
  const numbers = rightFirst && call.args[1].kind !== 'literal' ? [number + 1, number] : [number, number + 1];
  const operands = call.args.map((arg, i) => context.filler(arg, numbers[i]));
  if (!operands[0] || !operands[1]) return undefined;
  const [left, right] = operands.map((operand, i) =>
    aligned(operand as Filler, alignment[i], numbers[i], context),
  );
  const [leftLane, rightLane] = numbers.map((lane) => kernels.space.lane(lane));
  const [early, late] = numbers[0] === number ? [left, right] : [right, left];
  const isConstant = late === right && right.constant !== undefined && right.constant !== 0;
  const divides = (operation === 'divide' || operation === 'remainder') && !isConstant;

  const fill: Attempt = (strip, rows) => {
    if (!early.fill(strip, rows) || (!isConstant && !late.fill(strip, rows))) return false;
    if (divides && raises && !holdsForAll(kernels, rightLane, NOT_ZERO, strip, rows)) return false;
    if (divides && !raises) keepWithin(kernels, rightLane, NOT_ZERO, strip, rows);
    kernels.lanes.combine(
      operation,
      leftLane,
      isConstant ? (right.constant as number) : rightLane,
      strip.count,
    );
    if (early === right) rightLane.set(leftLane.subarray(0, strip.count));
    return true;
  };
  const largest = operation === 'times' ? left.largest * right.largest : left.largest + right.largest;
  const rounded = followedBy(fill, call.type.kind === 'float' ? ['fround'] : [], number, context);
  return checked(context, call.type, number, {
    fill: rounded,
    largest: operation === 'remainder' ? left.largest : largest,
  });
}

/** For a call whose arguments all fit lanes, and whose result is NULL where one of them is. */
export function callFiller(call: ExprOf<'call'>, number: number, context: LaneContext): Filler | undefined {
  const { takesNulls, variadic, catches, rightFirst } = call.operation;
  if (takesNulls || variadic || catches || call.args.length === 0 || call.args.length > 2) return undefined;
  const binary = binaryStep(call);
  if (binary) return binaryFiller(call, binary, number, context);

  const operands = call.args.map((arg, i) => context.filler(arg, number + i));
  if (!operands.every((operand) => operand !== undefined) || (rightFirst && call.args[0].canFail))
    return undefined;
  const unary = unarySteps(call, context.zone);
  if (!unary)
    return kernelFiller(
      call,
      (strip, rows) => operands.every(({ fill }) => fill(strip, rows)),
      number,
      context,
    );
  const [{ fill, largest }] = operands;
  return checked(context, call.type, number, {
    fill: followedBy(fill, unary.steps, number, context),
    largest: largest * unary.growth,
  });
}
