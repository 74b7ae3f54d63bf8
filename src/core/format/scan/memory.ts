interface ArrayKind<T> {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}

/** Where the blocks of one file get their arrays. */
export interface Memory {
  take<T>(Kind: ArrayKind<T>, length: number): T;
  /** Called before each piece of the file is read. */
  nextPiece(): void;
}

const bytesFor = <T>(Kind: ArrayKind<T>, length: number): number =>
  Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 8) * 8;

class Arena {
  used = 0;
  private buffer = new ArrayBuffer(0);

  constructor(private readonly bytes: number) {}

  take<T>(Kind: ArrayKind<T>, length: number): T {
    const needed = bytesFor(Kind, length);
    if (this.used + needed > this.buffer.byteLength)
      [this.buffer, this.used] = [new ArrayBuffer(Math.max(this.bytes, needed)), 0];
    this.used += needed;
    return new Kind(this.buffer, this.used - needed, length);
  }
}

const SLAB_BYTES = 64 * 2 ** 20;

/**
 * For a file that is kept. A C library holds on to freed blocks of a few megabytes;
 * only large ones go back to the system, so a large file's blocks are cut from those.
 */
export class Slabs implements Memory {
  private readonly slab = new Arena(SLAB_BYTES);
  private handedOut = 0;

  constructor(private readonly expectedBytes = 0) {}

  take<T>(Kind: ArrayKind<T>, length: number): T {
    const bytes = bytesFor(Kind, length);
    this.handedOut += bytes;
    const isSmall = Math.max(this.handedOut, this.expectedBytes) < SLAB_BYTES / 4;
    return isSmall ? new Kind(new ArrayBuffer(bytes), 0, length) : this.slab.take(Kind, length);
  }

  nextPiece(): void {}
}

/**
 * For a file that passes through. The first block stays valid, for its header; any other only until the next is asked for.
 * Memory that has been used before costs a fraction of what fresh memory does.
 */
export class Recycler implements Memory {
  /** One for the piece being read, one for the block in use, one for the end of the piece before. */
  private readonly arenas = [0, 1, 2].map(() => new Arena(SLAB_BYTES / 4));
  private pieces = 0;

  take<T>(Kind: ArrayKind<T>, length: number): T {
    // The first block's index is made after the second piece has been asked for.
    return (this.pieces <= 2 ? new Arena(0) : this.arenas[this.pieces % 3]).take(Kind, length);
  }

  nextPiece(): void {
    this.arenas[++this.pieces % 3].used = 0;
  }
}
