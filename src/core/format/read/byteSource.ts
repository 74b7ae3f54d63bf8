/** Bytes read once, from start to end. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  /** What a recipe calls it. */
  readonly path: string;
  readonly size?: number;
  /** Fills the start of `into` and resolves to how many bytes that was; 0 is the end. */
  read(into: Uint8Array): Promise<number>;
}

/** Reads until `into` is full or the source ends. */
export async function fill(source: ByteSource, into: Uint8Array): Promise<number> {
  let filled = 0;
  while (filled < into.length) {
    const length = await source.read(into.subarray(filled));
    if (length === 0) break;
    filled += length;
  }
  return filled;
}

/** `parts`, followed by what `rest` still holds. */
export function prepended(parts: readonly Uint8Array[], rest: ByteSource): ByteSource {
  const pending = parts.filter((part) => part.length > 0);
  return {
    ...rest,
    async read(into) {
      if (pending.length === 0) return rest.read(into);
      const part = pending[0].subarray(0, into.length);
      into.set(part);
      if (part.length === pending[0].length) pending.shift();
      else pending[0] = pending[0].subarray(part.length);
      return part.length;
    },
  };
}

export function bytesSource(bytes: Uint8Array, name: string, path = name): ByteSource {
  return prepended([bytes], { name, path, size: bytes.length, read: async () => 0 });
}
