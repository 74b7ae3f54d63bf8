// What scanner.ts asks about a whole stretch of a file. Each function may read up to 64 bytes past its end.

function lineBreaksAt(at: i32, lf: v128, cr: v128): v128 {
  const bytes = v128.load(at);
  return v128.or(i8x16.eq(bytes, lf), v128.andnot(i8x16.eq(bytes, cr), i8x16.eq(v128.load(at, 1), lf)));
}

/** The line breaks, as an editor counts them, in as many runs of 64 bytes as lie between `at` and `end`. */
export function countLineBreaks(at: i32, end: i32, lfByte: i8, crByte: i8): i32 {
  const lf = i8x16.splat(lfByte);
  const cr = i8x16.splat(crByte);
  let count = 0;
  while (at + 64 <= end) {
    // Each lane takes up to four breaks in a turn, and must stay below 256.
    const last = min(end - 64, at + 62 * 64);
    let lanes = i8x16.splat(0);
    for (; at <= last; at += 64) {
      lanes = i8x16.sub(lanes, i8x16.add(lineBreaksAt(at, lf, cr), lineBreaksAt(at + 16, lf, cr)));
      lanes = i8x16.sub(lanes, i8x16.add(lineBreaksAt(at + 32, lf, cr), lineBreaksAt(at + 48, lf, cr)));
    }
    const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(lanes));
    count += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    count += i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
  }
  return count;
}

/** As signed bytes, NUL and everything past ASCII are not above 0. */
function plainBits(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.gt_s(bytes, i8x16.splat(0)));
}

function isPlainRun(at: i32): bool {
  const least = i8x16.min_s(v128.load(at), v128.load(at, 16));
  return plainBits(i8x16.min_s(least, i8x16.min_s(v128.load(at, 32), v128.load(at, 48)))) == 0xffff;
}

/** The length of the character past ASCII whose bytes start a word, or 0 if they are no valid one. */
function characterLengthIn(word: i32): i32 {
  // 110xxxxx 10xxxxxx, not overlong.
  if ((word & 0xc0e0) == 0x80c0) return (word & 0x1e) != 0 ? 2 : 0;
  // 1110xxxx 10xxxxxx 10xxxxxx, neither overlong nor a surrogate.
  if ((word & 0xc0c0f0) == 0x8080e0) return (word & 0x200f) != 0 && (word & 0x200f) != 0x200d ? 3 : 0;
  // 11110xxx 10xxxxxx 10xxxxxx 10xxxxxx, in planes 1 to 16.
  const plane = ((word & 7) << 2) | ((word >> 12) & 3);
  return (word & 0xc0c0c0f8) == 0x808080f0 && plane >= 1 && plane <= 16 ? 4 : 0;
}

/** Gives 0 for a range of ASCII without a NUL, 1 for other valid UTF-8 without a NUL, and 2 for anything else. */
export function checkUtf8(at: i32, end: i32): i32 {
  let result = 0;
  while (at < end) {
    if (isPlainRun(at)) {
      at += 64;
      continue;
    }
    const low = plainBits(v128.load(at)) | (plainBits(v128.load(at, 16)) << 16);
    const high = plainBits(v128.load(at, 32)) | (plainBits(v128.load(at, 48)) << 16);
    const start = at;
    for (let odd = ~(u64(u32(low)) | (u64(u32(high)) << 32)); odd != 0; odd &= odd - 1) {
      const place = start + i32(ctz(odd));
      if (place >= end) return result;
      if (place < at) continue;
      const length = characterLengthIn(load<i32>(place));
      if (length == 0) return 2;
      result = 1;
      at = place + length;
    }
    at = max(at, start + 64);
  }
  return result;
}
