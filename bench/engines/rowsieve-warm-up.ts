import * as arrow from 'apache-arrow';
import { numberColumn } from '../data/columns.ts';
import { integer, seededRandom } from '../data/random.ts';
import { compile } from '../libraries/rowsieve.ts';

const ROWS = 50_000;
const RUNS = 4;
const TYPES = [
  new arrow.Int8(),
  new arrow.Int16(),
  new arrow.Int32(),
  new arrow.Int64(),
  new arrow.Uint8(),
  new arrow.Uint16(),
  new arrow.Uint32(),
  new arrow.Uint64(),
  new arrow.Float32(),
  new arrow.Float64(),
];
const TESTS = [
  '> 50',
  '>= 50',
  '< 50',
  '<= 50',
  '= 50',
  '!= 50',
  'BETWEEN 20 AND 70',
  'IN (2, 17, 31, 58, 90)',
];

/**
 * Shows V8 every number type, as an application would over time. A kernel shared between types is
 * several times slower afterwards, and a benchmark of one filter alone would hide that.
 */
export function warmKernels(options: { readonly simd: boolean }): void {
  for (const type of TYPES) {
    const table = sampleTable(type);
    for (const test of TESTS) {
      const filter = compile(`dense ${test} OR sparse ${test}`, table.schema, options);
      for (let run = 0; run < RUNS; run++) filter.count(table);
    }
  }
}

function sampleTable(type: arrow.Int | arrow.Float): arrow.Table {
  const random = seededRandom('warm-up');
  const convert = arrow.DataType.isInt(type) && type.bitWidth === 64 ? BigInt : Number;
  const draw = (): number | bigint => convert(integer(random, 0, 100));
  return new arrow.Table({
    dense: arrow.makeVector(numberColumn(type, ROWS, draw)),
    sparse: arrow.makeVector(numberColumn(type, ROWS, () => (random() < 0.1 ? null : draw()))),
  });
}
