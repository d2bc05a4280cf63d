import type { Workload } from './workload.ts';

type Wordings = Omit<Workload, 'name' | 'loop'>;

export function integerIn(column: string, members: ReadonlySet<number>): Wordings {
  return { sql: `${column} IN (${[...members].join(', ')})`, ...setLookup(column, members) };
}

/** Both native engines can be faster on a chain of OR, which compares codes, than on IN. */
export function dictionaryIn(column: string, members: ReadonlySet<string>): Wordings {
  const strings = [...members].map((member) => `'${member}'`);
  const enums = strings.map((string) => `${string}::${column}_enum`);
  const asList = (literals: string[]): string => `${column} IN (${literals.join(', ')})`;
  const asChain = (literals: string[]): string => literals.map((one) => `${column} = ${one}`).join(' OR ');
  return {
    sql: asList(strings),
    duckdb: [asList(enums), asChain(enums)],
    polars: [asList(strings), asChain(strings)],
    ...setLookup(column, members),
  };
}

function setLookup(column: string, members: ReadonlySet<unknown>): Omit<Wordings, 'sql'> {
  return { members, arquero: `op.has(members, d.${column})`, filtrex: `isMember(${column})` };
}
