import { inRow } from '../errors/filter-error.ts';
import { keepWhere } from '../kernels/bitmap.ts';
import { testOf } from '../scalar/closure.ts';
import type { Row, Scope } from '../scalar/row.ts';
import type { Expr } from '../tree/expr.ts';
import type { Block, Select } from './block.ts';

/** Tests one row of a block on the general path. An error gets the row's number. */
export function rowTest(expr: Expr, wanted: boolean, scope: Scope): (block: Block, index: number) => boolean {
  let test: ((row: Row) => boolean) | undefined;
  return ({ row, firstRow }, index) => {
    test ??= testOf(expr, wanted, scope);
    row.index = index;
    scope.meter.startRow(expr.size);
    try {
      return test(row);
    } catch (error) {
      throw inRow(error, firstRow + index);
    }
  };
}

/** The general path over a block, for a condition or a layout that has no kernel. */
export function rowByRow(expr: Expr, wanted: boolean, scope: Scope): Select {
  const test = rowTest(expr, wanted, scope);
  return (block, rows) => keepWhere(block, rows, (index) => test(block, index));
}
