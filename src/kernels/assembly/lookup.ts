// Looks the low byte of each integer up in a table of 256 bits, which fits in two registers.
import { keep } from './bitmap';

function lowBytesOfEight(at: usize): v128 {
  const mask = i32x4.splat(0xff);
  return i16x8.narrow_i32x4_u(v128.and(v128.load(at), mask), v128.and(v128.load(at, 16), mask));
}

function lowBytes<T>(at: usize): v128 {
  const mask = i16x8.splat(0xff);
  if (sizeof<T>() === 1) return v128.load(at);
  else if (sizeof<T>() === 2)
    return i8x16.narrow_i16x8_u(v128.and(v128.load(at), mask), v128.and(v128.load(at, 16), mask));
  else return i8x16.narrow_i16x8_u(lowBytesOfEight(at), lowBytesOfEight(at + 32));
}

/** A swizzle gives zero for an index past 15, so each half of the table answers only for its own bytes. */
function testSixteen(keys: v128, first: v128, second: v128): i32 {
  const index = i8x16.shr_u(keys, 3);
  const byte = v128.or(i8x16.swizzle(first, index), i8x16.swizzle(second, v128.xor(index, i8x16.splat(16))));
  const bit = i8x16.swizzle(i32x4(0x08040201, 0x80402010, 0, 0), v128.and(keys, i8x16.splat(7)));
  return i8x16.bitmask(i8x16.eq(v128.and(byte, bit), bit));
}

function scan<T>(values: usize, rows: usize, words: u32, table: usize): void {
  const first = v128.load(table);
  const second = v128.load(table, 16);
  const half = 16 * sizeof<T>();
  for (let word = rows, at = values; word < rows + 4 * words; word += 4, at += 2 * half) {
    keep(
      word,
      testSixteen(lowBytes<T>(at), first, second) |
        (testSixteen(lowBytes<T>(at + half), first, second) << 16),
    );
  }
}

export function lookup8(values: usize, rows: usize, words: u32, table: usize): void {
  scan<i8>(values, rows, words, table);
}

export function lookup16(values: usize, rows: usize, words: u32, table: usize): void {
  scan<i16>(values, rows, words, table);
}

export function lookup32(values: usize, rows: usize, words: u32, table: usize): void {
  scan<i32>(values, rows, words, table);
}
