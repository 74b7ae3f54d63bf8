// Only a block's index passes between the threads. Its bytes come quicker from the system's file cache than from another core.
import type { ReadOptions } from '../../core/format/options';
import type { ReadSettings } from '../../core/format/read/blocks';
import type { ScannedPart } from '../../core/format/read/scanParts';
import { SLACK, type Block } from '../../core/format/scan/block';
import type { Memory } from '../../core/format/scan/memory';

export interface ScanOrder {
  /** An open file, which all threads of a process share. */
  descriptor: number;
  name: string;
  options: ReadOptions;
  settings: ReadSettings;
  /** Shared: how many parts have been unpacked. */
  taken: Int32Array;
}

/** A part whose index lies in `shared`, one array after another. */
export interface Handover extends Omit<ScannedPart, 'block'>, Pick<Block, 'width' | 'strays'> {
  shared: SharedArrayBuffer;
  byteCount: number;
  recordCount: number;
  cellCount: number;
  hasLongRecords: boolean;
}

const indexOf = ({ starts, firstCells, cellEnds }: Block): Buffer[] =>
  [starts, firstCells, cellEnds].map((array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength));

/** `spare` is used again if it is large enough. */
export function pack({ block, ...part }: ScannedPart, spare: SharedArrayBuffer | undefined): Handover {
  const arrays = indexOf(block);
  const size = arrays.reduce((sum, { length }) => sum + length, 0);
  const shared = spare && spare.byteLength >= size ? spare : new SharedArrayBuffer(2 * size);
  let at = 0;
  for (const array of arrays) at += array.copy(Buffer.from(shared), at);
  const { bytes, starts, cellEnds, width, strays } = block;
  const counts = { byteCount: bytes.length, recordCount: starts.length, cellCount: cellEnds.length };
  return { ...part, ...counts, shared, width, strays, hasLongRecords: cellEnds instanceof Uint32Array };
}

/** The block's bytes are still to be filled in. */
export function unpack(handover: Handover, memory: Memory): ScannedPart {
  const { shared, byteCount, recordCount, cellCount, hasLongRecords, width, strays, ...part } = handover;
  const bytes = memory.take(Uint8Array, byteCount + SLACK).subarray(0, byteCount);
  const block = {
    bytes,
    view: new DataView(bytes.buffer, bytes.byteOffset, byteCount + SLACK),
    starts: memory.take(Uint32Array, recordCount),
    firstCells: memory.take(Uint32Array, recordCount + 1),
    cellEnds: hasLongRecords ? memory.take(Uint32Array, cellCount) : memory.take(Uint16Array, cellCount),
    width,
    strays,
  };
  let at = 0;
  for (const array of indexOf(block)) at += Buffer.from(shared).copy(array, 0, at, at + array.length);
  return { ...part, block };
}
