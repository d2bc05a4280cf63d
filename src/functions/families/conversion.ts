import type { FunctionDefinition } from '../definition.ts';
import { typeNamed } from '../signature.ts';

const EXAMPLES: readonly (readonly [type: string, argument: string, result: string])[] = [
  ['boolean', "'yes'", 'true'],
  ['tinyint', "'7'", '7'],
  ['smallint', '7.9', '7'],
  ['int', "' 42 '", '42'],
  ['bigint', 'TRUE', '1'],
  ['float', "'1e3'", '1000.0'],
  ['double', '7', '7.0'],
  ['decimal', '2.5', '3'],
  ['string', '1e10', '1.0E10'],
  ['binary', "'abc'", 'abc'],
  ['date', "'2024-1-5 10:00'", '2024-01-05'],
  ['timestamp', "'2024-01-05'", '2024-01-05 00:00:00'],
];

/** `int(x)` is `CAST(x AS INT)`, and so on. */
export const CONVERSION_FUNCTIONS: readonly FunctionDefinition[] = EXAMPLES.map(
  ([name, argument, result]) => ({
    names: [name],
    doc: `The same as \`CAST(value AS ${name.toUpperCase()})\`.`,
    example: [`${name}(${argument})`, result],
    overloads: [
      {
        signature: `value ANY -> ${name.toUpperCase()}`,
        bind: (site) => site.cast(site.args[0], typeNamed(name)),
      },
    ],
  }),
);
