const SLAB_BYTES = 64 * 2 ** 20;
/** Smaller files would waste most of a slab's address space, and have little to give back. */
const FROM_BYTES = 16 * 2 ** 20;

/**
 * Hands out the memory of one file. A C library keeps freed blocks of a few megabytes for itself;
 * only large ones go back to the system, so a large file's blocks are cut from those.
 */
export class Slabs {
  private handedOut = 0;
  private slab = new ArrayBuffer(0);
  private used = 0;

  take<T>(
    Kind: { new (buffer: ArrayBuffer, offset: number, length: number): T; BYTES_PER_ELEMENT: number },
    length: number,
  ): T {
    const bytes = Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 8) * 8;
    this.handedOut += bytes;
    if (this.handedOut < FROM_BYTES || bytes > SLAB_BYTES / 4) return new Kind(new ArrayBuffer(bytes), 0, length);
    if (this.used + bytes > this.slab.byteLength) [this.slab, this.used] = [new ArrayBuffer(SLAB_BYTES), 0];
    this.used += bytes;
    return new Kind(this.slab, this.used - bytes, length);
  }
}
