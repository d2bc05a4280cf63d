// What the hand-written loops read Arrow's buffers with. Their tables have one unsliced batch.
import type { Table, Vector } from 'apache-arrow';

export interface Buffers<Values> {
  readonly values: Values;
  readonly valueOffsets: Int32Array;
  readonly nullBitmap: Uint8Array;
}

export type Strings = Buffers<Uint8Array>;

export function buffers<Values>(table: Table, name: string): Buffers<Values> {
  const { values, valueOffsets, nullBitmap } = (table.getChild(name) as Vector).data[0];
  return { values, valueOffsets, nullBitmap };
}

export function dictionaryWords(table: Table, name: string): string[] {
  return [...((table.getChild(name) as Vector).data[0].dictionary as Vector)];
}

export function isSet(bitmap: Uint8Array, row: number): boolean {
  return (bitmap[row >> 3] & (1 << (row & 7))) !== 0;
}

export function equals({ values, valueOffsets }: Strings, row: number, text: Uint8Array): boolean {
  const start = valueOffsets[row];
  return valueOffsets[row + 1] - start === text.length && occursAt(values, start, text);
}

export function startsWith({ values, valueOffsets }: Strings, row: number, text: Uint8Array): boolean {
  const start = valueOffsets[row];
  return valueOffsets[row + 1] - start >= text.length && occursAt(values, start, text);
}

export function contains({ values, valueOffsets }: Strings, row: number, text: Uint8Array): boolean {
  const lastStart = valueOffsets[row + 1] - text.length;
  for (let start = valueOffsets[row]; start <= lastStart; start++) {
    if (values[start] === text[0] && occursAt(values, start, text)) return true;
  }
  return false;
}

function occursAt(bytes: Uint8Array, start: number, text: Uint8Array): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[start + i] !== text[i]) return false;
  return true;
}
