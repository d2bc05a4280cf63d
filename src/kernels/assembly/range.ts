// An integer is in a range when `value - low`, wrapping, is at most `high - low`, both unsigned. Adding the
// lowest signed value to both sides makes that one signed comparison, for signed and unsigned columns alike.
import { bitsOf, halved, keep } from './bitmap';

function beyond<T>(at: usize, bias: v128, limit: v128): v128 {
  return v128.gt<T>(v128.add<T>(v128.load(at), bias), limit);
}

function within<T>(at: usize, low: v128, high: v128): v128 {
  const values = v128.load(at);
  return v128.and(v128.ge<T>(values, low), v128.le<T>(values, high));
}

/** A 128-bit integer beyond 64 bits counts as the nearest 64-bit value. */
function saturated(at: usize): v128 {
  const low = v128.shuffle<i64>(v128.load(at), v128.load(at, 16), 0, 2);
  const high = v128.shuffle<i64>(v128.load(at), v128.load(at, 16), 1, 3);
  const zero = i64x2.splat(0);
  const nearest = v128.xor(i64x2.lt_s(high, zero), i64x2.splat(i64.MAX_VALUE));
  return v128.bitselect(low, nearest, i64x2.eq(high, i64x2.lt_s(low, zero)));
}

/** Four rows, as 32-bit lanes: those within the range for floats, and those beyond it for integers. `v128` is 128 bits. */
function testFour<T>(at: usize, a: v128, b: v128): v128 {
  if (isVector<T>())
    return halved(
      i64x2.gt_s(i64x2.add(saturated(at), a), b),
      i64x2.gt_s(i64x2.add(saturated(at + 32), a), b),
    );
  else if (isFloat<T>())
    return sizeof<T>() === 4 ? within<T>(at, a, b) : halved(within<T>(at, a, b), within<T>(at + 16, a, b));
  else return sizeof<T>() === 4 ? beyond<T>(at, a, b) : halved(beyond<T>(at, a, b), beyond<T>(at + 16, a, b));
}

function testSixteen<T>(at: usize, a: v128, b: v128): i32 {
  const step = 4 * sizeof<T>();
  if (sizeof<T>() === 1) return i8x16.bitmask(beyond<i8>(at, a, b));
  else if (sizeof<T>() === 2)
    return i8x16.bitmask(i8x16.narrow_i16x8_s(beyond<i16>(at, a, b), beyond<i16>(at + 16, a, b)));
  else
    return bitsOf(
      testFour<T>(at, a, b),
      testFour<T>(at + step, a, b),
      testFour<T>(at + 2 * step, a, b),
      testFour<T>(at + 3 * step, a, b),
    );
}

function scan<T>(values: usize, rows: usize, words: u32, a: v128, b: v128, flip: i32): void {
  const half = 16 * sizeof<T>();
  for (let word = rows, at = values; word < rows + 4 * words; word += 4, at += 2 * half) {
    keep(word, (testSixteen<T>(at, a, b) | (testSixteen<T>(at + half, a, b) << 16)) ^ flip);
  }
}

export function range8(values: usize, rows: usize, words: u32, low: i32, high: i32, flip: i32): void {
  scan<i8>(values, rows, words, i8x16.splat(i8(0x80 - low)), i8x16.splat(i8(0x80 + high - low)), ~flip);
}

export function range16(values: usize, rows: usize, words: u32, low: i32, high: i32, flip: i32): void {
  scan<i16>(
    values,
    rows,
    words,
    i16x8.splat(i16(0x8000 - low)),
    i16x8.splat(i16(0x8000 + high - low)),
    ~flip,
  );
}

export function range32(values: usize, rows: usize, words: u32, low: i32, high: i32, flip: i32): void {
  scan<i32>(
    values,
    rows,
    words,
    i32x4.splat(i32.MIN_VALUE - low),
    i32x4.splat(i32.MIN_VALUE + high - low),
    ~flip,
  );
}

export function range64(values: usize, rows: usize, words: u32, low: i64, high: i64, flip: i32): void {
  scan<i64>(
    values,
    rows,
    words,
    i64x2.splat(i64.MIN_VALUE - low),
    i64x2.splat(i64.MIN_VALUE + high - low),
    ~flip,
  );
}

export function range128(values: usize, rows: usize, words: u32, low: i64, high: i64, flip: i32): void {
  scan<v128>(
    values,
    rows,
    words,
    i64x2.splat(i64.MIN_VALUE - low),
    i64x2.splat(i64.MIN_VALUE + high - low),
    ~flip,
  );
}

export function rangeFloat(values: usize, rows: usize, words: u32, low: f32, high: f32, flip: i32): void {
  scan<f32>(values, rows, words, f32x4.splat(low), f32x4.splat(high), flip);
}

export function rangeDouble(values: usize, rows: usize, words: u32, low: f64, high: f64, flip: i32): void {
  scan<f64>(values, rows, words, f64x2.splat(low), f64x2.splat(high), flip);
}
