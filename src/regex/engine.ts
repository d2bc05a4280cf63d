/** The start and end of the match, then those of each group: -1 for a group that took no part. */
export type Match = readonly number[];

/** Finds the first match that starts at or after an index. */
export type Search = (from: number) => Match | undefined;

/** A compiled pattern. */
export interface Engine {
  test(text: string): boolean;
  searchIn(text: string): Search;
}

/** Charges work to the row. */
export type Spend = (steps: number) => void;
