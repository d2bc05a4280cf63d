import { expect, test } from 'vitest';
import { EXAMPLE_NOW } from '../scripts/docs/functions.ts';
import { FAMILIES, OPERATORS } from '../src/functions/registry.ts';
import { evaluate } from '../src/index.ts';

const functions = Object.values(FAMILIES).flat();
const options = { ansi: true, timeZone: 'UTC', now: EXAMPLE_NOW };

test.each([...functions, ...OPERATORS].map(({ names, example }) => [names[0], ...example]))(
  'the example of %s: %s',
  (_, expression, result) => {
    expect(evaluate(`CAST(${expression} AS STRING)`, undefined, options).get(0) ?? 'NULL').toBe(result);
  },
);

test('no two functions share a name', () => {
  const names = functions.flatMap((definition) => definition.names);
  expect(names.filter((name, position) => names.indexOf(name) !== position)).toEqual([]);
});

test('each example uses its function', () => {
  const strangers = functions.filter(({ names, example: [expression] }) =>
    names.every((name) => !expression.toLowerCase().includes(name)),
  );
  expect(strangers.map(({ names }) => names[0])).toEqual([]);
});
