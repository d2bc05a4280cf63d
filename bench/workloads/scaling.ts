export const SCALING_SCHEMA = 'id INT, score DOUBLE, name STRING';

/** Something that can be made ten times as large. */
export interface Growing {
  readonly name: string;
  readonly usualSize: number;
  readonly filter: (size: number) => string;
  /** The size is that of the data, and the filter stays the same. */
  readonly growsInRows?: boolean;
}

/** No two neighbours are alike, and few merge into an IN or a range, so the chain stays long. */
function mixedTerm(i: number): string {
  const terms = [
    `id = ${i * 7919}`,
    `(score > ${i}.5 AND id < ${-i})`,
    `name LIKE '%x${i}%'`,
    `id + ${i} = score`,
    `length(name) = ${i + 20}`,
  ];
  return terms[i % terms.length];
}

export const GROWING: readonly Growing[] = [
  {
    name: 'IN list',
    usualSize: 10_000,
    filter: (size) => `id IN (${Array.from({ length: size }, (_, i) => i * 7919)})`,
  },
  {
    name: 'OR chain',
    usualSize: 500,
    filter: (size) => Array.from({ length: size }, (_, i) => mixedTerm(i)).join(' OR '),
  },
  { name: 'Literal', usualSize: 100_000, filter: (size) => `name = '${'abcdefgh\\n'.repeat(size / 10)}'` },
  {
    name: 'Rows',
    usualSize: 300_000,
    filter: () => "id > 500 AND (score < 0.5 OR name LIKE '%7')",
    growsInRows: true,
  },
];
