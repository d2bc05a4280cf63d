// A lane is an array of doubles with room for a whole strip, so these round `count` up.
// Operations are numbered as in COMBINATIONS and TRANSFORMS of ../lanes.ts.
import { halved } from './bitmap';
import { saturated } from './range';

function longsToDoubles(longs: v128): v128 {
  const halves = v128.shuffle<i32>(longs, longs, 1, 3, 0, 2);
  const top = f64x2.mul(f64x2.convert_low_i32x4_s(halves), f64x2.splat(4294967296));
  // Under the exponent of 2^52, the low word reads as 2^52 plus itself.
  const bottom = v128.or(v128.and(longs, i64x2.splat(0xffffffff)), f64x2.splat(4503599627370496));
  return f64x2.add(top, f64x2.sub(bottom, f64x2.splat(4503599627370496)));
}

/** Two values as doubles. The type `v128` stands for 128-bit integers. */
function loadTwo<T>(at: usize): v128 {
  if (isVector<T>()) return longsToDoubles(saturated(at));
  else if (isFloat<T>()) return f64x2.promote_low_f32x4(v128.load_zero<u64>(at));
  else if (sizeof<T>() === 8) return longsToDoubles(v128.load(at));
  else if (sizeof<T>() === 4) return f64x2.convert_low_i32x4_s(v128.load_zero<u64>(at));
  else return f64x2.convert_low_i32x4_s(v128.load_ext<i16>(at));
}

function loadAll<T>(values: usize, out: usize, count: u32): void {
  for (let at = values, to = out; to < out + 8 * count; at += 8 * sizeof<T>(), to += 64) {
    v128.store(to, loadTwo<T>(at));
    v128.store(to, loadTwo<T>(at + 2 * sizeof<T>()), 16);
    v128.store(to, loadTwo<T>(at + 4 * sizeof<T>()), 32);
    v128.store(to, loadTwo<T>(at + 6 * sizeof<T>()), 48);
  }
}

export function loadIntegers(values: usize, width: u32, out: usize, count: u32): void {
  if (width === 2) loadAll<i16>(values, out, count);
  else if (width === 4) loadAll<i32>(values, out, count);
  else if (width === 8) loadAll<i64>(values, out, count);
  else loadAll<v128>(values, out, count);
}

export function loadFloats(values: usize, out: usize, count: u32): void {
  loadAll<f32>(values, out, count);
}

function withoutNegativeZero(values: v128): v128 {
  return f64x2.add(values, f64x2.splat(0));
}

function apply(operation: i32, a: v128, b: v128): v128 {
  if (operation === 0) return f64x2.add(a, b);
  if (operation === 1) return f64x2.sub(a, b);
  if (operation === 2) return f64x2.mul(a, b);
  if (operation === 3) return f64x2.div(a, b);
  if (operation === 4) return withoutNegativeZero(f64x2.mul(a, b));
  if (operation === 5) return withoutNegativeZero(f64x2.sub(a, f64x2.mul(f64x2.trunc(f64x2.div(a, b)), b)));
  if (operation === 6) return f64x2.abs(a);
  if (operation === 7) return f64x2.neg(a);
  if (operation === 8) return withoutNegativeZero(f64x2.floor(a));
  if (operation === 9) return withoutNegativeZero(f64x2.ceil(a));
  if (operation === 10) return withoutNegativeZero(f64x2.trunc(a));
  return operation === 11 ? f64x2.sqrt(a) : f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(a));
}

function applyAll(operation: i32, out: usize, right: usize, step: usize, count: u32): void {
  for (let at = out, other = right; at < out + 8 * count; at += 64, other += step) {
    v128.store(at, apply(operation, v128.load(at), v128.load(other)));
    v128.store(at, apply(operation, v128.load(at, 16), v128.load(other, 16)), 16);
    v128.store(at, apply(operation, v128.load(at, 32), v128.load(other, 32)), 32);
    v128.store(at, apply(operation, v128.load(at, 48), v128.load(other, 48)), 48);
  }
}

/** `step` is 64, or 0 where `right` holds one constant eight times. The commonest operations get a loop without branches. */
export function compute(operation: i32, out: usize, right: usize, step: usize, count: u32): void {
  if (operation === 0) applyAll(0, out, right, step, count);
  else if (operation === 1) applyAll(1, out, right, step, count);
  else if (operation === 2) applyAll(2, out, right, step, count);
  else if (operation === 3) applyAll(3, out, right, step, count);
  else if (operation === 4) applyAll(4, out, right, step, count);
  else if (operation === 5) applyAll(5, out, right, step, count);
  else if (operation === 6) applyAll(6, out, right, step, count);
  else if (operation === 8) applyAll(8, out, right, step, count);
  else applyAll(operation, out, right, step, count);
}

function blendTwo(source: usize, out: usize, byte: v128, bits: v128): void {
  v128.store(out, v128.bitselect(v128.load(source), v128.load(out), i64x2.eq(v128.and(byte, bits), bits)));
}

export function blend(source: usize, rows: usize, words: u32, out: usize): void {
  for (let i: usize = 0; i < 4 * words; i++) {
    const byte = v128.load8_splat(rows + i);
    blendTwo(source + 64 * i, out + 64 * i, byte, i64x2(1, 2));
    blendTwo(source + 64 * i + 16, out + 64 * i + 16, byte, i64x2(4, 8));
    blendTwo(source + 64 * i + 32, out + 64 * i + 32, byte, i64x2(16, 32));
    blendTwo(source + 64 * i + 48, out + 64 * i + 48, byte, i64x2(64, 128));
  }
}

function compareTwo(isLess: bool, left: usize, right: usize): v128 {
  const a = v128.load(left);
  const b = v128.load(right);
  if (isLess) return v128.andnot(f64x2.eq(a, a), f64x2.le(b, a));
  return v128.or(f64x2.eq(a, b), v128.and(f64x2.ne(a, a), f64x2.ne(b, b)));
}

function compareFour(isLess: bool, left: usize, right: usize): v128 {
  return halved(compareTwo(isLess, left, right), compareTwo(isLess, left + 16, right + 16));
}

function compareAll(isLess: bool, left: usize, right: usize, rows: usize, words: u32, flip: i32): void {
  for (let i: usize = 0; i < 4 * words; i++) {
    const eight = halved(
      compareFour(isLess, left + 64 * i, right + 64 * i),
      compareFour(isLess, left + 64 * i + 32, right + 64 * i + 32),
    );
    store<u8>(rows + i, load<u8>(rows + i) & (i16x8.bitmask(eight) ^ flip));
  }
}

export function compare(isLess: bool, left: usize, right: usize, rows: usize, words: u32, flip: i32): void {
  if (isLess) compareAll(true, left, right, rows, words, flip);
  else compareAll(false, left, right, rows, words, flip);
}
