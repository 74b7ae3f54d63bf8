// Reads cells of up to 32 bytes by their shapes. commonShapes.ts describes the table, and says what each shape means.

const NEXT_ENTRY = 256;
const CONSTANTS = 272;
/** 32 bytes that are all ones start here, after as many zeros. */
const PAST_END = 400;
const ENTRIES = 432;

/** Counted from the table's start, for its first entry. */
const SHAPE = ENTRIES;
const PICKS = ENTRIES + 32;
const TAG = ENTRIES + 64;
const KIND = ENTRIES + 68;
const PLACES = ENTRIES + 69;
const IS_DATE = ENTRIES + 70;
const MONTH = ENTRIES + 71;
const HAS_HALF_DAY = ENTRIES + 72;
const ADDED_HOURS = ENTRIES + 73;
const HAS_DETAILS = ENTRIES + 74;
const HAS_OTHER_ORDER = ENTRIES + 76;
const CELL_COUNT = ENTRIES + 80;
const ORDER_PROOFS = ENTRIES + 88;
const OPEN_ROW = ENTRIES + 92;
const DIVISOR = ENTRIES + 96;
const DETAIL_SPANS = ENTRIES + 104;
const ZONE_SIGN = ENTRIES + 112;
const NAMED_ZONE = ENTRIES + 116;

/** V8 would make a constant vector anew for each cell, which takes longer than loading it. */
function constant(table: usize, index: usize): v128 {
  return v128.load(table + 16 * index, CONSTANTS);
}

/** A digit becomes its value, and each byte past the cell's end becomes 0xFF. */
function valuesOfBytes(table: usize, start: usize, length: i32): v128 {
  return v128.or(v128.xor(v128.load(start), constant(table, 0)), v128.load(table - length, PAST_END));
}

function digitsAmong(table: usize, values: v128): v128 {
  return i8x16.eq(i8x16.min_u(values, constant(table, 1)), values);
}

function zerosAmong(values: v128): i32 {
  return i8x16.bitmask(i8x16.eq(values, i8x16.splat(0)));
}

/** The cell's length, and whether its first digit is a zero. */
function tagOf(length: i32, digits: i32, zeros: i32): i32 {
  return 2 * length + i32((digits & -digits & zeros) != 0);
}

function slotOf(shape: v128, tag: i32): usize {
  const mixed = i64x2.extract_lane(shape, 0) + rotl(i64x2.extract_lane(shape, 1), 21) + tag;
  return usize(u64(mixed * 0x9e3779b97f4a7c15) >> 56);
}

/** Sixteen digits as eight numbers of two. */
function pairsOf(table: usize, digits: v128): v128 {
  return i16x8.shr_u(i16x8.mul(digits, constant(table, 2)), 8);
}

function numberOf(table: usize, entry: usize, pairs: v128): f64 {
  const fours = i32x4.dot_i16x8_s(pairs, constant(table, 3));
  const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), constant(table, 4)), 0);
  // Both are exact as doubles, so the quotient is the correctly rounded value. Adding 0 undoes a minus zero.
  return f64(i64(u32(eights)) * 100000000 + (eights >> 32)) / load<f64>(entry, DIVISOR) + 0;
}

/** It is NaN for no date, and for whatever is rare, such as 24:00 and a leap second. */
function dateOf(table: usize, entry: usize, pairs: v128, row: i32): f64 {
  if (v128.any_true(i16x8.gt_s(pairs, constant(table, 5)))) return NaN;
  const days = i64x2.extract_lane(pairs, 0);
  const times = i64x2.extract_lane(pairs, 1);
  let year = 100 * u32(u16(days)) + u32(u16(days >> 16));
  let month = u32(u16(days >> 32)) + load<u8>(entry, MONTH);
  const day = u32(days >> 48);
  if (year == 0 || month - 1 >= 12) return NaN;
  // The constant has two bits for each month.
  if (day - 1 >= 28 + ((0x3bbeecc >> (2 * month)) & 3)) {
    if (month != 2 || day != 29 || year % (year % 100 == 0 ? 400 : 4) != 0) return NaN;
  }
  let hours = u32(u16(times));
  if (load<u8>(entry, HAS_HALF_DAY) != 0) {
    if (hours > 12) return NaN;
    hours = hours * u32(hours != 12) + load<u8>(entry, ADDED_HOURS);
  }
  if (load<u8>(entry, HAS_OTHER_ORDER) != 0) {
    // A day past the 12th proves the order of day and month. Any other leaves it open, unless the two are equal.
    store<i32>(entry, load<i32>(entry, ORDER_PROOFS) + i32(day > 12), ORDER_PROOFS);
    if (load<i32>(entry, OPEN_ROW) < 0 && day <= 12 && day != month) store<i32>(entry, row, OPEN_ROW);
  }
  const seconds = 3600 * hours + 60 * u32(u16(times >> 16)) + u32(u16(times >> 32));
  // Years that start in March have their leap day last. Multiplying and shifting stands in for dividing.
  const isEarly = u32(month < 3);
  year -= isEarly;
  month += 12 * isEarly;
  const century = (year * 5243) >> 19;
  const dayNumber = i32(((1461 * year) >> 2) - century + (century >> 2) + ((979 * month - 2919) >> 5) + day - 719469);
  return f64(i64(dayNumber) * 86400000 + i64(1000 * seconds));
}

/** The digits in one of an entry's three spans: the fraction, and the zone's hours and minutes. */
function digitsInSpan(entry: usize, span: usize, start: usize): i32 {
  let value = 0;
  for (let at = load<u8>(entry + 2 * span, DETAIL_SPANS); at < load<u8>(entry + 2 * span, DETAIL_SPANS + 1); at++)
    value = 10 * value + (load<u8>(start + at) & 15);
  return value;
}

/** A time with its fraction and zone, as DateLayout reads those. It writes their details to two lists from `details` on. */
function withDetails(clock: f64, entry: usize, start: usize, details: usize, count: i32): f64 {
  const offset = 60 * digitsInSpan(entry, 1, start) + digitsInSpan(entry, 2, start);
  const zone = load<i32>(entry, ZONE_SIGN) * offset + load<i32>(entry, NAMED_ZONE);
  const nanoseconds = u32(digitsInSpan(entry, 0, start)) * u32(load<f64>(entry, DIVISOR));
  const inMillisecond = f64(nanoseconds % 1000000);
  const time = clock - 60000 * f64(zone) + f64(nanoseconds / 1000000) + inMillisecond / 1e6;
  const whole = Math.floor(time - inMillisecond / 1e6 + 0.5);
  store<i32>(details, i32(inMillisecond - Math.floor((time - whole) * 1e6 + 0.5)));
  store<i32>(details + 4 * count, zone);
  return time;
}

/**
 * Writes each cell's value to the doubles at `values`. Two lists of words follow, which only dates with details change:
 * their nanoseconds and zones. Then come three of bytes: each cell's kind, its decimal places, and its entry's number.
 * A cell that is not read gets the kind of entry 0.
 * It starts at `row` and returns where it stopped: at `count`, or at a new shape, which it has given the next entry.
 */
export function readCells(starts: usize, ends: usize, row: i32, count: i32, table: usize, values: usize): i32 {
  for (; row < count; row++) {
    const start = load<i32>(starts + 4 * row);
    const length = load<i32>(ends + 4 * row) - start;
    const first = valuesOfBytes(table, start, min(length, 32));
    const firstDigits = digitsAmong(table, first);
    const firstShape = v128.andnot(first, firstDigits);
    let number: usize = 0;
    let entry = table;
    let pairs: v128;
    let tag: i32;
    let slot: usize;
    let secondShape = firstShape;
    if (length <= 16) {
      tag = tagOf(length, i8x16.bitmask(firstDigits), zerosAmong(first));
      slot = slotOf(firstShape, tag);
      while (true) {
        number = load<u8>(table + slot);
        entry = table + (number << 7);
        if (load<i32>(entry, TAG) == tag && !v128.any_true(v128.xor(v128.load(entry, SHAPE), firstShape))) break;
        if (number == 0) break;
        slot = (slot + 1) & 255;
      }
      pairs = pairsOf(table, i8x16.swizzle(first, v128.load(entry, PICKS)));
    } else {
      const second = valuesOfBytes(table, start + 16, min(length, 32) - 16);
      const secondDigits = digitsAmong(table, second);
      secondShape = v128.andnot(second, secondDigits);
      const digits = i8x16.bitmask(firstDigits) | (i8x16.bitmask(secondDigits) << 16);
      tag = tagOf(length, digits, zerosAmong(first) | (zerosAmong(second) << 16));
      slot = slotOf(i64x2.add(firstShape, i64x2.shl(secondShape, 3)), tag);
      while (true) {
        number = load<u8>(table + slot);
        entry = table + (number << 7);
        const differences = v128.or(
          v128.xor(v128.load(entry, SHAPE), firstShape),
          v128.xor(v128.load(entry, SHAPE + 16), secondShape),
        );
        if (load<i32>(entry, TAG) == tag && !v128.any_true(differences)) break;
        if (number == 0) break;
        slot = (slot + 1) & 255;
      }
      const picked = i8x16.swizzle(second, v128.load(entry, PICKS + 16));
      pairs = pairsOf(table, v128.or(i8x16.swizzle(first, v128.load(entry, PICKS)), picked));
    }

    if (number == 0 && length <= 32 && load<u8>(table, NEXT_ENTRY) != 0) {
      number = load<u8>(table, NEXT_ENTRY);
      store<u8>(table + slot, number);
      v128.store(table + (number << 7), firstShape, SHAPE);
      v128.store(table + (number << 7), secondShape, SHAPE + 16);
      store<i32>(table + (number << 7), tag, TAG);
      return row;
    }
    let value: f64;
    if (load<u8>(entry, IS_DATE) == 0) {
      value = numberOf(table, entry, pairs);
    } else if (isNaN((value = dateOf(table, entry, pairs, row)))) {
      number = 0;
      entry = table;
      value = 0;
    } else if (load<u8>(entry, HAS_DETAILS) != 0) {
      value = withDetails(value, entry, start, values + 8 * count + 4 * row, count);
    }
    const kind = values + 16 * count + row;
    store<f64>(values + 8 * row, value);
    store<u8>(kind, load<u8>(entry, KIND));
    store<u8>(kind + count, load<u8>(entry, PLACES));
    store<u8>(kind + 2 * count, number);
    store<i32>(entry, load<i32>(entry, CELL_COUNT) + 1, CELL_COUNT);
  }
  return count;
}
