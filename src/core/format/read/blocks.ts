import { RowsmithError } from '../../errors';
import type { Job } from '../../job';
import { limits } from '../../limits';
import { grouped, megabytes } from '../../words';
import { SLACK, type Block } from '../scan/block';
import type { Scanner } from '../scan/scanner';
import { fill, type ByteSource } from './byteSource';
import { checkFileSize } from './fileSize';

export interface ReadSettings {
  maxMegabytes?: number;
  /** Stop after the first rows, to show them while the rest loads. */
  headOnly?: boolean;
  /** For tests: the size of a block, and whether to use the WebAssembly scanner. */
  blockBytes?: number;
  fast?: boolean;
}

const BLOCK_BYTES = 2 * 2 ** 20;
const HEAD_BYTES = 2 ** 16;
/** Room before each piece for the unfinished record of the one before. */
const HEADROOM = 4096;

/** Reads the next piece while it scans the last, which puts the reading on another core. */
export async function readBlocks(
  source: ByteSource,
  scanner: Scanner,
  settings: ReadSettings,
  job: Job,
): Promise<{ blocks: Block[]; isWhole: boolean }> {
  const usual =
    settings.blockBytes ?? Math.min(settings.headOnly ? HEAD_BYTES : BLOCK_BYTES, (source.size ?? Infinity) + 1);
  const readPiece = async (size: number): Promise<{ buffer: Uint8Array; length: number; isLast: boolean }> => {
    const buffer = scanner.slabs.take(Uint8Array, HEADROOM + size + SLACK);
    const length = await fill(source, buffer.subarray(HEADROOM, HEADROOM + size));
    return { buffer, length, isLast: length < size };
  };

  const blocks: Block[] = [];
  let unfinished: Uint8Array = new Uint8Array();
  let total = 0;
  let records = 0;
  for (let next = readPiece(usual); ;) {
    const { buffer, length, isLast } = await next;
    if (!isLast) {
      // A long record doubles the piece, or it would be scanned again and again.
      next = readPiece(Math.max(usual, unfinished.length >> 1));
      next.catch(() => undefined);
    }
    checkFileSize(source.name, (total += length), settings.maxMegabytes);
    job.progress(`Reading ${source.name}`, source.size ? Math.min(1, total / source.size) : undefined);
    const bytes = afterUnfinished(unfinished, buffer, length);
    const block = scanner.scan(bytes, isLast);
    if (block.bytes.length > 0) blocks.push(block);
    records += block.starts.length;
    if (isLast || (settings.headOnly && records > 100)) return { blocks, isWhole: isLast };
    unfinished = bytes.subarray(block.bytes.length);
    if (unfinished.length > 2 * limits.recordBytes) refuseLongRecord(source.name, records);
  }
}

export function refuseLongRecord(name: string, record: number): never {
  throw new RowsmithError(
    'LIMIT_EXCEEDED',
    `${name}: record ${grouped(record + 1)} is longer than the limit of ${megabytes(limits.recordBytes)} for one record.`,
  );
}

function afterUnfinished(unfinished: Uint8Array, piece: Uint8Array, length: number): Uint8Array {
  if (unfinished.length <= HEADROOM) {
    piece.set(unfinished, HEADROOM - unfinished.length);
    return piece.subarray(HEADROOM - unfinished.length, HEADROOM + length);
  }
  const joined = new Uint8Array(unfinished.length + length + SLACK);
  joined.set(unfinished);
  joined.set(piece.subarray(HEADROOM, HEADROOM + length), unfinished.length);
  return joined.subarray(0, -SLACK);
}
