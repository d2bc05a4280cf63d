// `offsets` are Arrow's, and `bytes` is the address of the text that the first of them points to.
import { bitsOf } from './bitmap';

/** Compares up to sixteen bytes. `ignored` has a bit for each byte past the needle's end. */
function startsAlike(at: usize, needle: v128, ignored: i32): bool {
  return (i8x16.bitmask(i8x16.eq(v128.load(at), needle)) | ignored) === 0xffff;
}

function ignoredPast(length: u32): i32 {
  return length >= 16 ? 0 : (0xffff << length) & 0xffff;
}

/** Compares what a needle has past its first sixteen bytes. */
function restAlike(at: usize, needle: usize, length: u32): bool {
  for (let done: u32 = 16; done < length; done += 16) {
    if (!startsAlike(at + done, v128.load(needle + done), ignoredPast(length - done))) return false;
  }
  return true;
}

function fourLengthsFit(at: usize, length: v128, exact: bool): v128 {
  const lengths = i32x4.sub(v128.load(at, 4), v128.load(at));
  return exact ? i32x4.eq(lengths, length) : i32x4.ge_s(lengths, length);
}

function sixteenLengthsFit(at: usize, length: v128, exact: bool): i32 {
  return bitsOf(
    fourLengthsFit(at, length, exact),
    fourLengthsFit(at + 16, length, exact),
    fourLengthsFit(at + 32, length, exact),
    fourLengthsFit(at + 48, length, exact),
  );
}

/** The rows of one word that still matter and are long enough, or with `exact` just as long as the needle. */
function candidates(word: usize, offsets: usize, length: u32, exact: bool): i32 {
  const lengths = i32x4.splat(length);
  return (
    load<i32>(word) &
    (sixteenLengthsFit(offsets, lengths, exact) | (sixteenLengthsFit(offsets + 64, lengths, exact) << 16))
  );
}

function matchEdge(
  offsets: usize,
  bytes: usize,
  rows: usize,
  words: u32,
  needle: usize,
  length: u32,
  exact: bool,
  atEnd: bool,
): void {
  const base = bytes - load<u32>(offsets) - (atEnd ? length : 0);
  const head = v128.load(needle);
  const ignored = ignoredPast(length);
  for (let word = rows, at = offsets; word < rows + 4 * words; word += 4, at += 128) {
    let kept = 0;
    for (let rest = candidates(word, at, length, exact); rest !== 0; rest &= rest - 1) {
      const bit = ctz(rest);
      const start = base + load<u32>(at + 4 * bit + (atEnd ? 4 : 0));
      let matches = startsAlike(start, head, ignored);
      if (length > 16 && matches) matches = restAlike(start, needle, length);
      kept |= i32(matches) << bit;
    }
    store<i32>(word, kept);
  }
}

export function equals(
  offsets: usize,
  bytes: usize,
  rows: usize,
  words: u32,
  needle: usize,
  length: u32,
): void {
  matchEdge(offsets, bytes, rows, words, needle, length, true, false);
}

export function startswith(
  offsets: usize,
  bytes: usize,
  rows: usize,
  words: u32,
  needle: usize,
  length: u32,
): void {
  matchEdge(offsets, bytes, rows, words, needle, length, false, false);
}

export function endswith(
  offsets: usize,
  bytes: usize,
  rows: usize,
  words: u32,
  needle: usize,
  length: u32,
): void {
  matchEdge(offsets, bytes, rows, words, needle, length, false, true);
}

/** Sets a bit in `marks` for each position where the needle's first, middle and last bytes stand. */
function markLikelyStarts(bytes: usize, total: u32, needle: usize, length: u32, marks: usize): void {
  const middle = length >> 1;
  const last = length - 1;
  const firstByte = v128.load8_splat(needle);
  const middleByte = v128.load8_splat(needle + middle);
  const lastByte = v128.load8_splat(needle + last);
  for (let at = bytes, mark = marks; at < bytes + total; at += 16, mark += 2) {
    const ends = v128.and(i8x16.eq(v128.load(at), firstByte), i8x16.eq(v128.load(at + last), lastByte));
    store<u16>(mark, i8x16.bitmask(v128.and(ends, i8x16.eq(v128.load(at + middle), middleByte))));
  }
}

/** An unaligned load of 64 bits always holds this many from any bit on. */
const MARKS_PER_LOAD: u32 = 56;

function marksFrom(marks: usize, position: u32, count: u32): u64 {
  return (load<u64>(marks + (position >> 3)) >> (position & 7)) & ((u64(1) << count) - 1);
}

function searchMarked(bytes: usize, marks: usize, first: u32, count: u32, needle: usize, length: u32): bool {
  const ignored = ignoredPast(length);
  for (let done: u32 = 0; done < count; done += MARKS_PER_LOAD) {
    for (
      let rest = marksFrom(marks, first + done, min(count - done, MARKS_PER_LOAD));
      rest !== 0;
      rest &= rest - 1
    ) {
      const at = bytes + first + done + u32(ctz(rest));
      if (startsAlike(at, v128.load(needle), ignored) && restAlike(at, needle, length)) return true;
    }
  }
  return false;
}

/** Marks likely starts in all the text at once. Then picks the rows with a mark, without a branch, and verifies those. */
export function contains(
  offsets: usize,
  bytes: usize,
  rows: usize,
  words: u32,
  needle: usize,
  length: u32,
  marks: usize,
): void {
  const origin = load<u32>(offsets);
  markLikelyStarts(bytes, load<u32>(offsets + 128 * words) - origin, needle, length, marks);
  for (let word = rows, at = offsets; word < rows + 4 * words; word += 4, at += 128) {
    let marked = 0;
    for (let rest = candidates(word, at, length, false); rest !== 0; rest &= rest - 1) {
      const bit = ctz(rest);
      const start = load<u32>(at + 4 * bit);
      const count = load<u32>(at + 4 * bit, 4) - start - length + 1;
      marked |= (i32(marksFrom(marks, start - origin, count) !== 0) | i32(count > MARKS_PER_LOAD)) << bit;
    }
    let kept = 0;
    for (let rest = marked; rest !== 0; rest &= rest - 1) {
      const bit = ctz(rest);
      const start = load<u32>(at + 4 * bit);
      const count = load<u32>(at + 4 * bit, 4) - start - length + 1;
      kept |= i32(searchMarked(bytes, marks, start - origin, count, needle, length)) << bit;
    }
    store<i32>(word, kept);
  }
}
