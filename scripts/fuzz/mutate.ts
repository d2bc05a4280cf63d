import type { Dice } from './dice.ts';

const TOKEN = /'[^']*'|\w+|\s+|[\s\S]/g;

const WORDS = [
  ...'( ) [ ] , . : :: -> - + ~ ! < > = * AND OR NOT IN IS NULL LIKE ESCAPE BETWEEN CASE WHEN THEN END AS'.split(
    ' ',
  ),
  ...'CAST INTERVAL DAY TO FROM DATE X ANY DIV trim position extract constructor 1e 1. .5 0x1F 1BD'.split(
    ' ',
  ),
  // From other languages and from word processors.
  ...'&& || === !== =< => ; { } ? @ # $ WHERE SELECT None ‘a’ “a” ≥ ≠ – [1,2] .isin( /a/ 2024-01-31'.split(
    ' ',
  ),
  ...['`a b`', '`\u001b`', '``', 'ORDER BY', 'a\nb', '/* c */', '-- c\n'],
];
const CHARACTERS = [
  ...'\'"`\\/*-%_ \n\r\t\0\u001b\u007f\u0085\u00a0\u2028\u202e\ufeffİıßé😀09eE(),',
  '\ud800',
];
const JSON_VALUES = [
  null,
  true,
  0,
  -1,
  '',
  'a',
  '1) OR (1',
  "'",
  '\u001b',
  'INT',
  [],
  [[]],
  {},
  { kind: 'null' },
];
const KINDS = 'column call unit number string typed lambda alias tuple and in case cast __proto__'.split(' ');

function mutateOnce(dice: Dice, text: string, other: string): string {
  const byToken = dice.below(4) > 0;
  const parts = byToken ? (text.match(TOKEN) ?? []) : text.split('');
  const at = dice.below(parts.length + 1);
  const stretch = (from: readonly string[]): string[] =>
    from.slice(dice.below(from.length)).slice(0, 1 + dice.below(8));
  const insertions = [
    (): string[] => [],
    (): string[] => [byToken ? dice.pick(WORDS) : dice.pick(CHARACTERS)],
    (): string[] => [byToken ? ` ${dice.pick(WORDS)} ` : dice.pick(CHARACTERS)],
    (): string[] => stretch(other.match(TOKEN) ?? []),
    (): string[] => [
      parts
        .slice(at, at + 1 + dice.below(4))
        .join('')
        .repeat(dice.pick([1, 1, 1, 2, 2, 3, 30, 600])),
    ],
  ];
  parts.splice(at, dice.pick([0, 0, 1, 1, 3, parts.length]), ...dice.pick(insertions)());
  return parts.join('');
}

/** Drops, adds and repeats tokens and characters, and splices in parts of `other`. */
export function mutatedText(dice: Dice, text: string, other: string): string {
  let mutated = text;
  for (let rounds = 1 + dice.below(3); rounds > 0; rounds--) mutated = mutateOnce(dice, mutated, other);
  return mutated;
}

function objectsIn(value: unknown): Record<string, unknown>[] {
  if (typeof value !== 'object' || value === null) return [];
  return [value as Record<string, unknown>, ...Object.values(value).flatMap(objectsIn)];
}

/** A copy of the tree in which a few properties are missing, wrong, or taken from another node. */
export function damagedJson(dice: Dice, tree: object): unknown {
  const copy: unknown = structuredClone(tree);
  const objects = objectsIn(copy);
  for (let rounds = dice.below(3); rounds > 0; rounds--) {
    const [target, donor] = [dice.pick(objects), dice.pick(objects)];
    const key = dice.pick(Object.keys(target).filter((name) => name !== 'start' && name !== 'end')) ?? 0;
    const choices = [
      undefined,
      dice.pick(JSON_VALUES),
      dice.pick(WORDS),
      dice.pick(KINDS),
      donor,
      donor[key],
    ];
    target[key] = structuredClone(dice.pick(choices));
  }
  return JSON.parse(JSON.stringify(copy));
}
