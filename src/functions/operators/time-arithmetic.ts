import type { Expr } from '../../tree/expr.ts';
import type { Site } from '../definition.ts';
import type { Arithmetic } from './number-kernels.ts';
import { rejectOperands } from './operands.ts';

export function timeArithmetic(site: Site, _operator: Arithmetic, _orNull: boolean): Expr {
  return rejectOperands(site);
}
