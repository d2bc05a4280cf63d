import { count, lowestBit } from './bitmap.ts';
import type { Rows } from './kernels.ts';

/** A bitmap over all the rows of some data, put together from those of its blocks. */
export class RowSet {
  /** With a word to spare, for the spill of the last block. */
  private readonly words: Int32Array;

  constructor(private readonly length: number) {
    this.words = new Int32Array(Math.ceil(length / 32) + 1);
  }

  /** Blocks are added in order. `first` need not start a word, since a batch can have any length. */
  add(rows: Rows, words: number, first: number): void {
    const at = first >>> 5;
    const shift = first & 31;
    if (shift === 0) {
      this.words.set(rows.subarray(0, words), at);
      return;
    }
    for (let w = 0; w < words; w++) {
      this.words[at + w] |= rows[w] << shift;
      this.words[at + w + 1] = rows[w] >>> (32 - shift);
    }
  }

  count(): number {
    return count(this.words, this.words.length);
  }

  bytes(): Uint8Array {
    return new Uint8Array(this.words.buffer, 0, Math.ceil(this.length / 8));
  }

  /** The set rows among `length` rows from `first` on, counted from `first`. */
  list(first = 0, length = this.length): Uint32Array {
    const window = this.words.slice(first >>> 5, ((first + length) >>> 5) + 1);
    window[0] &= -1 << first;
    window[window.length - 1] &= ~(-1 << (first + length));
    const rows = new Uint32Array(count(window, window.length));
    for (let w = 0, next = 0; w < window.length; w++) {
      const base = 32 * w - (first & 31);
      for (let rest = window[w]; rest !== 0; rest &= rest - 1) rows[next++] = base + lowestBit(rest);
    }
    return rows;
  }
}
