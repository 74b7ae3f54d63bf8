// The searches of byteSearch.ts, 32 bytes at a time. Each may read up to 64 bytes past the end that it is given.

function placesOfEnds(at: i32, lastAt: i32, first: v128, last: v128, folds: v128): v128 {
  const hasFirst = i8x16.eq(v128.or(v128.load(at), folds), first);
  return v128.and(hasFirst, i8x16.eq(v128.or(v128.load(at + lastAt), folds), last));
}

function bitsOf(low: v128, high: v128): i32 {
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}

/**
 * The first place from `at` on where the `length` bytes at `needle` lie wholly before `end`, or else `end`.
 * `fold` is or-ed into each byte that is searched, so 0x20 lets an ASCII capital match its small letter.
 */
export function findNeedle(at: i32, end: i32, needle: i32, length: i32, fold: i32): i32 {
  const lastAt = length - 1;
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + lastAt);
  const folds = i8x16.splat(i8(fold));
  for (; at + lastAt < end; at += 32) {
    let hits = bitsOf(placesOfEnds(at, lastAt, first, last, folds), placesOfEnds(at + 16, lastAt, first, last, folds));
    for (; hits != 0; hits &= hits - 1) {
      const hit = at + ctz(hits);
      if (hit + lastAt >= end) return end;
      let same = 1;
      while (same < lastAt && (load<u8>(hit + same) | fold) == load<u8>(needle + same)) same++;
      if (same >= lastAt) return hit;
    }
  }
  return end;
}

/**
 * Marks the bytes that are not in a set. The set is 16 bytes for ASCII and 16 for the rest: a byte's low four bits pick
 * one of the 16, and its next three pick a bit of that. The vectors `bits` and `lowFour` follow the set.
 */
function notInSet(at: i32, ascii: v128, others: v128, bits: v128, lowFour: v128): v128 {
  const bytes = v128.load(at);
  const low = v128.and(bytes, lowFour);
  const isOther = i8x16.lt_s(bytes, i8x16.splat(0));
  const row = v128.bitselect(i8x16.swizzle(others, low), i8x16.swizzle(ascii, low), isOther);
  return i8x16.eq(v128.and(row, i8x16.swizzle(bits, v128.and(i16x8.shr_u(bytes, 4), lowFour))), i8x16.splat(0));
}

/** The first place from `at` on of a byte in a set, or else `end`. */
export function findAny(at: i32, end: i32, set: i32): i32 {
  const ascii = v128.load(set);
  const others = v128.load(set, 16);
  const bits = v128.load(set, 32);
  const lowFour = v128.load(set, 48);
  for (; at < end; at += 32) {
    const hits = ~bitsOf(notInSet(at, ascii, others, bits, lowFour), notInSet(at + 16, ascii, others, bits, lowFour));
    if (hits != 0) return min(end, at + ctz(hits));
  }
  return end;
}

/** Lists at `found` those of `count` ranges that hold a byte in a set, counted from `first`. Returns how many they are. */
export function rangesWithAny(starts: i32, ends: i32, count: i32, first: i32, set: i32, found: i32): i32 {
  const ascii = v128.load(set);
  const others = v128.load(set, 16);
  const bits = v128.load(set, 32);
  const lowFour = v128.load(set, 48);
  let foundCount = 0;
  for (let row = 0; row < count; row++) {
    let at = load<i32>(starts + 4 * row);
    const end = load<i32>(ends + 4 * row);
    let hits = 0;
    do {
      hits = 0xffff ^ i8x16.bitmask(notInSet(at, ascii, others, bits, lowFour));
      at += 16;
    } while (hits == 0 && at < end);
    store<i32>(found + 4 * foundCount, first + row);
    foundCount += i32(at - 16 + ctz(hits) < end);
  }
  return foundCount;
}
