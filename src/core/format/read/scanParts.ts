import { silentJob } from '../../job';
import type { Block } from '../scan/block';
import { Recycler } from '../scan/memory';
import { readBlocks, type ReadSettings } from './blocks';
import type { Opening } from './opening';

/** A block, and what the scanner has learnt up to its end. */
export interface ScannedPart {
  block: Block;
  isLast: boolean;
  hasGaps: boolean;
  comments: number;
  /** It may hold a NUL or bytes that are not UTF-8. */
  isSuspect: boolean;
}

/** A file's blocks in memory that is used again: each but the first is valid only until the next is asked for. */
export async function* scanParts(opening: Opening, settings: ReadSettings): AsyncGenerator<ScannedPart> {
  const scanner = opening.scanner(new Recycler(), settings.fast);
  for await (const { block, isLast } of readBlocks(opening.source, scanner, settings, silentJob)) {
    const { hasGaps, comments, suspects } = scanner;
    yield { block, isLast, hasGaps, comments, isSuspect: suspects.has(block.bytes) };
  }
}
