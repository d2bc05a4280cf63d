import { keepWhere } from '../../kernels/bitmap.ts';
import type { Expr, ExprOf } from '../../tree/expr.ts';
import { type Domain, domainOf } from '../../types/domain.ts';
import { isFloating, type SqlType } from '../../types/sql-type.ts';
import { Fault, type Value } from '../../types/value.ts';
import { keepValid } from '../block.ts';
import { rowValue } from '../row-by-row.ts';
import type { Attempt } from '../strips.ts';
import { checked, type Filler, type LaneContext } from './lane.ts';

const UNKNOWN = Number.POSITIVE_INFINITY;

/** Whether the general path passes this type's values as bigints. */
function isBig(type: SqlType): boolean {
  return typeof domainOf(type)?.valueAt(0n) === 'bigint';
}

export function constantFiller(
  { value, type }: ExprOf<'literal'>,
  number: number,
  context: LaneContext,
): Filler {
  const lane = context.kernels.space.lane(number);
  const constant = Number(value);
  const fill: Attempt = ({ count, words }, rows) => {
    if (value === null) rows.fill(0, 0, words);
    else lane.fill(constant, 0, count);
    return true;
  };
  const filler = checked(context, type, number, { fill, largest: Math.abs(constant) });
  return value !== null && filler.fill === fill ? { ...filler, constant } : filler;
}

/** Gets each live row's value from the general path. */
function fromRows(expr: Expr, number: number, { kernels, scope }: LaneContext): Attempt {
  const lane = kernels.space.lane(number);
  const valueAt = rowValue(expr, scope);
  return (strip, rows) => {
    keepWhere(strip, rows, (index) => {
      const value = valueAt(strip, index);
      lane[index - strip.from] = Number(value);
      return value !== null;
    });
    return true;
  };
}

export function rowFiller(expr: Expr, number: number, context: LaneContext): Filler {
  return checked(context, expr.type, number, { fill: fromRows(expr, number, context), largest: UNKNOWN });
}

export function columnFiller(column: ExprOf<'column'>, number: number, context: LaneContext): Filler {
  const { kernels, scope } = context;
  const lane = kernels.space.lane(number);
  const slot = scope.slotOf(column);
  const general = fromRows(column, number, context);
  const fill: Attempt = (strip, rows) => {
    const view = strip.views[slot];
    const { layout } = view;
    if (layout.kind === 'wide') kernels.lanes.loadWide(layout.words, strip, lane);
    else if (layout.kind !== 'numbers' || layout.unit.divisor > 1n) return general(strip, rows);
    else {
      kernels.lanes.load(layout.values, strip, lane);
      if (layout.unit.multiplier > 1n)
        kernels.lanes.combine('times', lane, Number(layout.unit.multiplier), strip.count);
    }
    keepValid(kernels, view, strip, rows);
    return true;
  };
  const { first } = domainOf(column.type) as Domain;
  const isNarrow = !isFloating(column.type) && !isBig(column.type);
  return isNarrow
    ? { fill, largest: -Number(first) }
    : checked(context, column.type, number, { fill, largest: UNKNOWN });
}

/** Calls any kernel of one or two numbers, row by row, on operands that are already in lanes. */
export function kernelFiller(
  { operation, args, type }: ExprOf<'call'>,
  operands: Attempt,
  number: number,
  context: LaneContext,
): Filler {
  const { space } = context.kernels;
  const [first, second] = [space.lane(number), space.lane(number + args.length - 1)];
  const [firstIsBig, secondIsBig] = args.map((arg) => isBig(arg.type));
  const run = operation.run as (a: Value, b?: Value) => Value | Fault;
  const fill: Attempt = (strip, rows) => {
    if (!operands(strip, rows)) return false;
    let failed = false;
    keepWhere({ from: 0, count: strip.count, words: strip.words }, rows, (i) => {
      const a = firstIsBig ? BigInt(first[i]) : first[i];
      const result = args.length === 1 ? run(a) : run(a, secondIsBig ? BigInt(second[i]) : second[i]);
      if (result instanceof Fault) failed = true;
      else first[i] = Number(result);
      return result !== null && !(result instanceof Fault);
    });
    return !(failed && operation.raises);
  };
  return checked(context, type, number, { fill, largest: UNKNOWN });
}
