import type * as arrow from 'apache-arrow';
import type { Expr } from '../tree/expr.ts';

/** Rows in columns, by the ids of a node's output. It is never empty, and may have no columns. */
export interface Chunk {
  readonly length: number;
  readonly columns: ReadonlyMap<string, arrow.Data>;
}

/** What an action read. */
export interface Profile {
  /** Rows in the result. */
  rows: number;
  /** For data in memory, the size of the columns that were scanned. */
  bytesRead: number;
  files: { read: number; total: number };
  rowGroups: { read: number; total: number };
}

export interface ScanRequest {
  /** Positions in the source's schema. */
  readonly columns: readonly number[];
  /** Terms that every wanted row passes. Skipping other rows is optional. */
  readonly pushed: readonly Expr[];
  readonly profile: Profile;
}

export interface Source {
  /** For `explain`. */
  readonly label: string;
  /** One for each column, in order. */
  readonly ids: readonly string[];
  /** Infinity where it is not known. */
  readonly rows: number;
  /** Gives the requested columns, in the order requested. */
  scan(request: ScanRequest): AsyncIterable<{ length: number; columns: readonly arrow.Data[] }>;
}

/** The rows of a cached frame, once an action has asked for them. */
export interface Cache {
  filling?: {
    readonly chunks: Promise<readonly Chunk[]>;
    readonly controller: AbortController;
    /** The actions that still want it. */
    waiting: number;
  };
}
