import { type Data, Dictionary, type Float, type Int, Int32, makeData, makeVector, Utf8 } from 'apache-arrow';

/** Called once for each row, in order. */
export type ValueAt<T> = (row: number) => T | null;

interface Validity {
  readonly length: number;
  readonly nullCount: number;
  readonly nullBitmap: Uint8Array | undefined;
}

/** The 64-bit integer types take bigints, the others numbers. */
export function numberColumn(type: Int | Float, rows: number, valueAt: ValueAt<number | bigint>): Data {
  const data = new type.ArrayType(rows);
  const validity = visitValues(rows, valueAt, (row, value) => {
    data[row] = value;
  });
  // makeData treats both alike, but has no overload for their union.
  return makeData({ type: type as Int, data, ...validity });
}

export function stringColumn(rows: number, valueAt: ValueAt<string>): Data<Utf8> {
  const valueOffsets = new Int32Array(rows + 1);
  let bytes = Buffer.alloc(0);
  let end = 0;
  const validity = visitValues(rows, valueAt, (row, value) => {
    const mostNeeded = end + 3 * value.length;
    if (mostNeeded > bytes.length) bytes = Buffer.concat([bytes], 2 * mostNeeded);
    end += bytes.write(value, end);
    valueOffsets[row + 1] = end;
  });
  // A null is an empty range, so it repeats the offset before it.
  for (let row = 1; row <= rows; row++) valueOffsets[row] ||= valueOffsets[row - 1];
  const data = new Uint8Array(bytes.subarray(0, end));
  return makeData({ type: new Utf8(), valueOffsets, data, ...validity });
}

export function dictionaryColumn(rows: number, valueAt: ValueAt<string>): Data {
  const codes = new Map<string, number>();
  const data = new Int32Array(rows);
  const validity = visitValues(rows, valueAt, (row, value) => {
    data[row] = codes.get(value) ?? codes.size;
    codes.set(value, data[row]);
  });
  const words = [...codes.keys()];
  const dictionary = makeVector(stringColumn(words.length, (code) => words[code]));
  return makeData({ type: new Dictionary(new Utf8(), new Int32()), data, dictionary, ...validity });
}

function visitValues<T>(rows: number, valueAt: ValueAt<T>, visit: (row: number, value: T) => void): Validity {
  const bitmap = new Uint8Array(Math.ceil(rows / 64) * 8);
  let nullCount = 0;
  for (let row = 0; row < rows; row++) {
    const value = valueAt(row);
    if (value === null) {
      nullCount++;
    } else {
      bitmap[row >> 3] |= 1 << (row & 7);
      visit(row, value);
    }
  }
  return { length: rows, nullCount, nullBitmap: nullCount > 0 ? bitmap : undefined };
}
