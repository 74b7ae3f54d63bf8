import { cached } from '../arrays';
import { aligned, ListSpace } from '../loops/listSpace';
import { Origins } from './origins';

/** Spare bytes after all that a heap holds, so that loops may read and write whole words. */
export const SLACK = 80;

const WASM_PAGE = 2 ** 16;
/** Pages that are never touched cost nothing, so a heap for large files starts with room to spare. */
const WASM_BYTES = 2 ** 24;
/** The part of that memory which holds lists starts small, because V8 collects garbage at once after a large request. */
const LIST_BYTES = { first: 12 * 2 ** 20, most: 96 * 2 ** 20 };
const KEPT_BYTES = 2 ** 26;
/** Offsets are signed 32-bit numbers. */
const MOST_BYTES = 2 ** 31 - WASM_PAGE;

const modules = new Map<Uint8Array, WebAssembly.Module>();

interface HeapMark {
  top: number;
  used: number;
}

/**
 * The memory of one thread's batches. A cell is two offsets into it, whichever file or step it comes from.
 * It is used again for batch after batch, because touching fresh memory costs more than reading a file does.
 * Growing replaces `bytes`, `view` and `words`: old ones can still be read, but must not be written to.
 */
export class Heap {
  bytes: Uint8Array;
  view: DataView;
  words: Int32Array;
  /** Where the free bytes start. */
  top = 0;
  origins = new Origins();
  readonly lists = new ListSpace();
  /** Whether it lies in WebAssembly memory. */
  hasKernels = false;
  private memory: WebAssembly.Memory | undefined;
  private readonly kernels = new Map<Uint8Array, unknown>();
  /** It is 0 until WebAssembly has been tried. */
  private listBytes = 0;
  /** Those who want to hear of a release, in the order of their marks. */
  private readonly listeners: Array<HeapMark & { listener(): void }> = [];

  constructor(size = 4096) {
    const buffer = new ArrayBuffer(aligned(size + SLACK));
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.words = new Int32Array(buffer);
  }

  /**
   * Moves into WebAssembly memory, where kernels can run, with room for at least `listBytes` of lists. Where that fails,
   * work is only slower. It may grow.
   */
  enableKernels(listBytes = LIST_BYTES.first): void {
    const hasOverflowed = this.lists.mostUsed > this.listBytes;
    const wanted = Math.max(listBytes, hasOverflowed ? Math.min(LIST_BYTES.most, 2 * this.lists.mostUsed) : 0);
    if (this.listBytes > 0 && (!this.hasKernels || wanted <= this.listBytes)) return;
    this.listBytes = aligned(wanted);
    this.resize(Math.max(WASM_BYTES, this.bytes.length), true);
  }

  /** The functions of a WebAssembly module, working on this heap until it next grows. */
  kernel<Functions>(binary: Uint8Array<ArrayBuffer>): Functions | undefined {
    return (this.kernels.get(binary) ?? this.instantiate(binary)) as Functions | undefined;
  }

  /** Makes sure that `count` bytes from `top` on can be written. */
  reserve(count: number): void {
    const needed = this.top + count + SLACK;
    if (needed >= MOST_BYTES) throw new RangeError('one batch of rows would take over 2 GB');
    if (needed > this.bytes.length)
      this.resize(Math.min(MOST_BYTES, needed + Math.min(needed, KEPT_BYTES)), this.hasKernels);
  }

  /** Returns the start of `count` free bytes, at a multiple of eight. */
  take(count: number): number {
    this.reserve(count + 8);
    const start = aligned(this.top);
    this.top = (start + count) | 0;
    return start;
  }

  add(bytes: Uint8Array): number {
    const start = this.take(bytes.length);
    this.bytes.set(bytes, start);
    return start;
  }

  addList(list: Int32Array): number {
    const start = this.take(list.byteLength);
    this.words.set(list, start >> 2);
    return start;
  }

  /** Where kernels can read a list, until the heap next grows. One that lies elsewhere is copied, which may grow it. */
  addressOf(list: Int32Array): number {
    return list.buffer === this.bytes.buffer ? list.byteOffset : this.addList(list);
  }

  /** The arrays hold whatever was there before, and last until the heap is released. */
  ints(count: number): Int32Array {
    return this.lists.cut(Int32Array, count);
  }

  doubles(count: number): Float64Array {
    return this.lists.cut(Float64Array, count);
  }

  /** A copy among the heap's own lists, which a loop can use where it lies. */
  intsOf(numbers: Int32Array): Int32Array {
    const copy = this.ints(numbers.length);
    copy.set(numbers);
    return copy;
  }

  doublesOf(numbers: Float64Array): Float64Array {
    const copy = this.doubles(numbers.length);
    copy.set(numbers);
    return copy;
  }

  flags(count: number): Uint8Array {
    return this.lists.cut(Uint8Array, count);
  }

  mark(): HeapMark {
    return { top: this.top, used: this.lists.used };
  }

  /** Frees all that has been taken since the mark. */
  release(mark: HeapMark): void {
    this.top = mark.top;
    this.lists.used = mark.used;
    const { listeners } = this;
    while (listeners.length > 0 && liesBefore(mark, listeners.at(-1)!)) listeners.pop()!.listener();
  }

  /** Calls back, once, when any of what has been taken so far is freed. */
  whenReleased(listener: () => void): void {
    this.listeners.push({ ...this.mark(), listener });
  }

  /** Frees everything, and gives back the memory that an unusually large batch took. */
  clear(): void {
    this.release({ top: 0, used: 0 });
    if (this.bytes.length > 2 * KEPT_BYTES) this.resize(WASM_BYTES, this.hasKernels);
    this.lists.shrinkTo(2 * KEPT_BYTES);
  }

  private instantiate(binary: Uint8Array<ArrayBuffer>): unknown {
    const { memory } = this;
    if (!memory) return undefined;
    const module = cached(modules, binary, () => new WebAssembly.Module(binary));
    return cached(this.kernels, binary, () => new WebAssembly.Instance(module, { env: { memory } }).exports);
  }

  private resize(wanted: number, wantsWasm: boolean): void {
    const size = aligned(wanted);
    this.memory = wantsWasm ? wasmMemory(size + this.listBytes) : undefined;
    this.hasKernels = this.memory !== undefined;
    this.kernels.clear();
    const buffer = this.memory?.buffer ?? new ArrayBuffer(size);
    const bytes = new Uint8Array(buffer, 0, size);
    bytes.set(this.bytes.subarray(0, this.top));
    this.bytes = bytes;
    this.view = new DataView(buffer, 0, size);
    this.words = new Int32Array(buffer, 0, size / 4);
    this.lists.moveTo(new Uint8Array(buffer, size, this.hasKernels ? this.listBytes : 0));
  }
}

function liesBefore(a: HeapMark, b: HeapMark): boolean {
  return a.top < b.top || a.used < b.used;
}

/** Undefined where WebAssembly cannot run, as under a cap on address space. */
function wasmMemory(size: number): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: Math.ceil(size / WASM_PAGE) });
  } catch {
    return undefined;
  }
}

/** Copies a range, and may overwrite up to 15 bytes after its copy. For a short range, this beats calling `set`. */
export function copyShort(from: DataView, start: number, end: number, to: DataView, target: number): void {
  for (let at = start, next = target; at < end; at += 16, next += 16) {
    const low = from.getFloat64(at, true);
    const high = from.getFloat64(at + 8, true);
    // A double keeps its bits unless they spell NaN, which text hardly ever does.
    if (low === low && high === high) {
      to.setFloat64(next, low, true);
      to.setFloat64(next + 8, high, true);
    } else {
      for (let i = 0; i < 16; i += 4) to.setInt32(next + i, from.getInt32(at + i, true), true);
    }
  }
}
