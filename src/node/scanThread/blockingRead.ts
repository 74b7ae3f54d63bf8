import { readSync } from 'node:fs';
import type { ByteSource } from '../../core/format/read/byteSource';

/** Reads an open file from its start, on this thread: with both cores at work, a third thread would only wait. */
export function blockingRead(descriptor: number): ByteSource['read'] {
  let position = 0;
  return async (into) => {
    const length = readSync(descriptor, into, 0, into.length, position);
    position += length;
    return length;
  };
}
