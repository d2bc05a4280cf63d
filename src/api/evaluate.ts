import * as arrow from 'apache-arrow';
import { arrowTypeOf, buildData } from '../columns/build.ts';
import { inRow } from '../errors/filter-error.ts';
import { meteredClosure } from '../scalar/closure.ts';
import { Row } from '../scalar/row.ts';
import { fieldsFromArrow } from '../types/from-arrow.ts';
import type { Value } from '../types/value.ts';
import { batchesOf, type Data, locate, viewOf } from './data.ts';
import type { Options } from './options.ts';
import { environmentOf, makePlan } from './plan.ts';
import { scopeOf } from './program.ts';
import { readOptions } from './read-options.ts';
import { type Expression, readExpression, withinStack } from './syntax.ts';

/**
 * The value of any expression for each row of the data, or as one row where there is no data.
 * @throws FilterError for a wrong expression or a bad value.
 */
export function evaluate(expression: Expression, data?: Data, options?: Options): arrow.Vector {
  const config = readOptions(options);
  const parsed = readExpression(expression, config.limits);
  const opened =
    data === undefined || data === null
      ? undefined
      : batchesOf(data, () => undefined, environmentOf([], config));
  const plan = makePlan([parsed], fieldsFromArrow(opened?.schema.fields ?? []), config, 'value');
  const { result } = plan;
  const scope = scopeOf(plan);
  const closure = withinStack(() => meteredClosure(result, scope));
  const arrowType = arrowTypeOf(result.type);
  if (!opened) return new arrow.Vector([buildData(result.type, [closure(new Row([]))], arrowType)]);

  const located = scope.inputs.map((input) => locate(input, opened.schema, true));
  let done = 0;
  const chunks = opened.batches.map((batch) => {
    const row = new Row(located.map((input) => viewOf(batch, input).read));
    const values: Value[] = [];
    try {
      for (; row.index < batch.numRows; row.index++, done++) {
        scope.meter.startRow(result.size);
        values.push(closure(row));
      }
    } catch (error) {
      throw inRow(error, done);
    }
    return buildData(result.type, values, arrowType);
  });
  return new arrow.Vector(chunks.length > 0 ? chunks : [buildData(result.type, [], arrowType)]);
}
