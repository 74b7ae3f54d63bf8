import type { BlockBuilder } from './block';
import binary from './kernel.wat';
import { LF, type Splitter } from './splitter';

interface KernelExports {
  taken: { value: number };
  plainRecords(...numbers: number[]): number;
  isCleanUtf8(limit: number): number;
}

const PAGE = 65_536;
const PADDING = 128;
/** Room for the output of one call: small enough to stay in the processor's cache, large enough for any row. */
const MOST_CELLS = 131_072;

/** Runs kernel.wat over one block at a time. */
export class Kernel {
  private length = 0;

  private constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly exports: KernelExports,
  ) {}

  /** Undefined where WebAssembly cannot run, as under a cap on address space. Reading is then only slower. */
  static create(): Kernel | undefined {
    try {
      const memory = new WebAssembly.Memory({ initial: 1 });
      const instance = new WebAssembly.Instance(new WebAssembly.Module(binary), { host: { memory } });
      return new Kernel(memory, instance.exports as unknown as KernelExports);
    } catch {
      return undefined;
    }
  }

  static understands({ dialect, delimiter, quote, escape, leadBytes }: Splitter): boolean {
    const isPlain = escape.length + leadBytes.length === 0 && dialect.doubleQuote && !dialect.skipInitialSpace;
    return isPlain && delimiter.length === 1 && delimiter[0] !== 0 && quote.length <= 1 && quote[0] !== 0;
  }

  load(bytes: Uint8Array): void {
    const missing = bytes.length + PADDING + 8 * MOST_CELLS - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    const input = new Uint8Array(this.memory.buffer);
    input.set(bytes);
    input.fill(0, bytes.length, bytes.length + PADDING);
    this.length = bytes.length;
  }

  isCleanUtf8(): boolean {
    return this.exports.isCleanUtf8(this.length) === 1;
  }

  /** Adds the plain records from `start` on to `builder`, and returns where the first other one starts. */
  takeRecords(splitter: Splitter, start: number, width: number, comment: number, builder: BlockBuilder): number {
    const { exports, length } = this;
    const starts = (length + PADDING) & ~3;
    const cells = starts + 4 * MOST_CELLS;
    const most = Math.floor(MOST_CELLS / width);
    const marks = [splitter.delimiter[0], splitter.quote[0] ?? LF, comment];
    for (let at = start; ;) {
      const next = exports.plainRecords(at, length, width, most, ...marks, starts, cells);
      if (next === at) return at;
      const count = exports.taken.value;
      const { buffer } = this.memory;
      builder.addMany(new Uint32Array(buffer, starts, count), new Uint32Array(buffer, cells, count * width), width);
      if (count < most) return next;
      at = next;
    }
  }
}
