// primitives.ts in AssemblyScript, which says what each of these does. Importing this file gives all loops, compiled.

export type int = i32;

@unmanaged export class Ints {
  @inline @operator("[]") get(index: i32): i32 { return load<i32>(changetype<usize>(this) + (index << 2)); }
  @inline @operator("[]=") set(index: i32, value: i32): void { store<i32>(changetype<usize>(this) + (index << 2), value); }
}

@unmanaged export class Doubles {
  @inline @operator("[]") get(index: i32): f64 { return load<f64>(changetype<usize>(this) + (index << 3)); }
  @inline @operator("[]=") set(index: i32, value: f64): void { store<f64>(changetype<usize>(this) + (index << 3), value); }
}

@unmanaged export class Bytes {
  @inline @operator("[]") get(index: i32): i32 { return load<u8>(changetype<usize>(this) + index); }
  @inline @operator("[]=") set(index: i32, value: i32): void { store<u8>(changetype<usize>(this) + index, value); }
}

@unmanaged export class View {
  @inline getInt32(at: i32, littleEndian: bool): i32 { return load<i32>(at); }
  @inline setInt32(at: i32, value: i32, littleEndian: bool): void { store<i32>(at, value); }
  @inline getFloat64(at: i32, littleEndian: bool): f64 { return load<f64>(at); }
  @inline setFloat64(at: i32, value: f64, littleEndian: bool): void { store<f64>(at, value); }
}

@unmanaged export class Memory {
  @inline get bytes(): Bytes { return changetype<Bytes>(0); }
  @inline get view(): View { return changetype<View>(0); }
  @inline get words(): Ints { return changetype<Ints>(0); }
}

export function flag(isTrue: bool): i32 {
  return i32(isTrue);
}

export function toInt(value: f64): i32 {
  return i32(i64(value));
}

export function times(a: i32, b: i32): i32 {
  return a * b;
}

export function least(a: i32, b: i32): i32 {
  return min(a, b);
}

export function most(a: i32, b: i32): i32 {
  return max(a, b);
}

export function trailingZeros(bits: i32): i32 {
  return ctz(bits);
}

function bitsOfByte(at: usize, value: v128): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), value));
}

export function findByte(list: Bytes, value: i32, from: i32, to: i32): i32 {
  const values = i8x16.splat(i8(value));
  let at = from;
  while (at + 16 <= to && bitsOfByte(changetype<usize>(list) + at, values) == 0) at += 16;
  while (at < to && list[at] != value) at++;
  return at;
}

export function countByte(list: Bytes, value: i32, length: i32): i32 {
  const values = i8x16.splat(i8(value));
  let count = 0;
  let at = 0;
  for (; at + 16 <= length; at += 16) count += popcnt(bitsOfByte(changetype<usize>(list) + at, values));
  for (; at < length; at++) count += i32(list[at] == value);
  return count;
}

// memory.copy would leave WebAssembly for each range, which costs more than a short copy does.
// The last piece ends where the range does, and so may cover some of the one before it.
export function copyBytes(heap: Memory, start: i32, end: i32, target: i32): void {
  const length = end - start;
  if (length >= 16) {
    for (let at = 0; at < length - 16; at += 16) v128.store(target + at, v128.load(start + at));
    v128.store(target + length - 16, v128.load(end - 16));
  } else if (length >= 8) {
    store<i64>(target, load<i64>(start));
    store<i64>(target + length - 8, load<i64>(end - 8));
  } else if (length >= 4) {
    store<i32>(target, load<i32>(start));
    store<i32>(target + length - 4, load<i32>(end - 4));
  } else if (length > 0) {
    store<u8>(target, load<u8>(start));
    store<u8>(target + (length >> 1), load<u8>(start + (length >> 1)));
    store<u8>(target + length - 1, load<u8>(end - 1));
  }
}

/** The last group of a range, of which `length` bytes are its own. */
function lastGroup(at: i32, length: i32): v128 {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.and(v128.load(at), i8x16.gt_s(i8x16.splat(i8(length)), places));
}

export function paddedWordCount(length: i32): i32 {
  return max(4, 4 * ((length + 15) >> 4));
}

function mixed(lanes: v128, group: v128, factors: v128): v128 {
  const product = i32x4.mul(v128.xor(lanes, group), factors);
  return v128.xor(product, i32x4.shr_u(product, 15));
}

export function hashBytes(view: View, start: i32, length: i32): i32 {
  const factors = i32x4(0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f);
  let lanes = factors;
  let at = 0;
  for (; at + 16 < length; at += 16) lanes = mixed(lanes, v128.load(start + at), factors);
  lanes = i32x4.mul(mixed(lanes, lastGroup(start + at, length - at), factors), factors);
  let hash = length + i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1);
  hash += i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3);
  hash = (hash ^ (hash >>> 16)) * 0x9e3779b1;
  return hash ^ (hash >>> 16);
}

/** The first `length` bytes at two addresses. */
function areSame(a: usize, b: usize, length: i32): bool {
  let at = 0;
  let same = 0;
  do {
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(a + at), v128.load(b + at))));
    at += same;
  } while (same == 16 && at < length);
  return at >= length;
}

export function areSameBytes(view: View, start: i32, otherStart: i32, length: i32): bool {
  return areSame(start, otherStart, length);
}

export function copyPadded(view: View, start: i32, length: i32, words: Ints, first: i32): void {
  const target = changetype<usize>(words) + (first << 2);
  let at = 0;
  for (; at + 16 < length; at += 16) v128.store(target + at, v128.load(start + at));
  v128.store(target + at, lastGroup(start + at, length - at));
}

export function equalsPadded(view: View, start: i32, length: i32, words: Ints, first: i32): bool {
  return areSame(start, changetype<usize>(words) + (first << 2), length);
}
