import { RowsmithError } from '../../errors';
import type { Job } from '../../job';
import { limits } from '../../limits';
import { grouped, megabytes } from '../../words';
import { recordEnd, SLACK, type Block } from '../scan/block';
import { TooManyCells } from '../scan/record';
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

/** Reads the next piece while the last is scanned and used, which puts the reading on another core. */
export async function* readBlocks(
  source: ByteSource,
  scanner: Scanner,
  settings: ReadSettings,
  job: Job,
): AsyncGenerator<{ block: Block; isLast: boolean }> {
  const usual =
    settings.blockBytes ?? Math.min(settings.headOnly ? HEAD_BYTES : BLOCK_BYTES, (source.size ?? Infinity) + 1);
  const readPiece = async (size: number): Promise<{ buffer: Uint8Array; length: number; isLast: boolean }> => {
    scanner.memory.nextPiece();
    const buffer = scanner.memory.take(Uint8Array, HEADROOM + size + SLACK);
    const length = await fill(source, buffer.subarray(HEADROOM, HEADROOM + size));
    return { buffer, length, isLast: length < size };
  };

  let unfinished: Uint8Array = new Uint8Array();
  let total = 0;
  let records = 0;
  for (let next = readPiece(usual); ;) {
    const { buffer, length, isLast } = await next;
    if (!isLast) {
      // A long record makes the pieces grow, or it would be scanned again and again.
      next = readPiece(Math.max(usual, unfinished.length >> 1));
      next.catch(() => undefined);
    }
    checkFileSize(source.name, (total += length), settings.maxMegabytes);
    reportReading(source, total, job);
    const bytes = afterUnfinished(unfinished, buffer, length);
    const block = scanned(scanner, bytes, isLast, source.name);
    unfinished = bytes.subarray(block.bytes.length);
    checkRecordLengths(source.name, block, unfinished.length, records);
    records += block.starts.length;
    yield { block, isLast };
    if (isLast) return;
  }
}

export function reportReading({ name, size }: ByteSource, bytesRead: number, job: Job): void {
  job.progress(`Reading ${name}`, size ? Math.min(1, bytesRead / size) : undefined);
}

function scanned(scanner: Scanner, bytes: Uint8Array, isLast: boolean, name: string): Block {
  try {
    return scanner.scan(bytes, isLast);
  } catch (error) {
    throw error instanceof TooManyCells ? new TooManyCells(name) : error;
  }
}

function checkRecordLengths(name: string, block: Block, unfinishedBytes: number, recordsBefore: number): void {
  const isLong = (start: number, record: number): boolean => recordEnd(block, record) - start > limits.recordBytes;
  let long = block.bytes.length > limits.recordBytes ? block.starts.findIndex(isLong) : -1;
  // Up to twice the limit, a quote may still turn out to be a stray one.
  if (long < 0 && unfinishedBytes > 2 * limits.recordBytes) long = block.starts.length;
  if (long < 0) return;
  throw new RowsmithError(
    'LIMIT_EXCEEDED',
    `${name}: record ${grouped(recordsBefore + long + 1)} is longer than the limit of ${megabytes(limits.recordBytes)} for one record.`,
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
