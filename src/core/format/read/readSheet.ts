import { RowsmithError } from '../../errors';
import type { Job, Notice } from '../../job';
import { checkSize, limits } from '../../limits';
import { Sheet } from '../../table/sheet';
import { counted } from '../../words';
import { detectLayout, type Layout } from '../detect/layout';
import { refuseBinaryData, refuseOtherFormats } from '../encoding/binary';
import { isUtf16, loadCodec, type Codec } from '../encoding/codec';
import { guessEncoding, type EncodingGuess } from '../encoding/guess';
import { encodingLabel } from '../encoding/names';
import { asUtf8, utf16Order } from '../encoding/utf16';
import { UTF8_BOM } from '../encoding/utf8';
import type { ReadOptions } from '../options';
import { recordEnd, type Block } from '../scan/block';
import { Scanner } from '../scan/scanner';
import { holds, Splitter } from '../scan/splitter';
import { readBlocks, refuseLongRecord, type ReadSettings } from './blocks';
import { bytesSource, fill, prepended, type ByteSource } from './byteSource';
import { dataRecords } from './dataRecords';
import { checkFileSize } from './fileSize';
import { oddRowNotices } from './oddRows';
import { findProblems, problemNotices, type Problems } from './problems';

/** A file as read: its records, and all that there is to say about it. */
export interface Reading {
  sheet: Sheet;
  /** The number of lines above the table. */
  skipLines: number;
  problems: Problems;
  notices: Notice[];
  /** False if only the first rows were asked for and there are more. */
  isWhole: boolean;
}

const HEAD_BYTES = 2 ** 18;
/** Below this, starting WebAssembly costs more than it saves. */
const FAST_FROM_BYTES = 2 ** 15;

/** The one way from bytes to records. Whatever `options` leaves open is detected. */
export async function readSheet(
  source: ByteSource,
  options: ReadOptions,
  job: Job,
  settings: ReadSettings = {},
): Promise<Reading> {
  checkFileSize(source.name, source.size ?? 0, settings.maxMegabytes);
  const head = await readHead(source);
  refuseOtherFormats(source.name, head);
  const marked = holds(head, 0, UTF8_BOM) ? 'utf-8' : utf16Order(head);
  // A byte order mark is proof, and outranks a code page set for many files. Plain "utf-16" leaves the order open.
  const isMarked = holds(head, 0, UTF8_BOM) || (marked !== undefined && head[0] >= 0xfe);
  const named =
    isMarked || /^utf-?16$/i.test(options.encoding ?? '') ? (marked ?? options.encoding) : (options.encoding ?? marked);
  const codec = named === undefined ? undefined : await loadCodec(named);
  if (!codec || !isUtf16(codec)) return readText(source, head, codec && { codec }, options, job, settings);
  const converted = asUtf8(source, head, codec.name);
  return readText(converted, await readHead(converted), { codec }, options, job, settings);
}

async function readHead(source: ByteSource): Promise<Uint8Array> {
  const head = new Uint8Array(HEAD_BYTES);
  return head.subarray(0, await fill(source, head));
}

async function readText(
  source: ByteSource,
  head: Uint8Array,
  known: EncodingGuess | undefined,
  options: ReadOptions,
  job: Job,
  settings: ReadSettings,
): Promise<Reading> {
  const { name, path } = source;
  const isShort = head.length < HEAD_BYTES;
  const hasBom = holds(head, 0, UTF8_BOM);
  const content = head.subarray(hasBom ? UTF8_BOM.length : 0);
  if (isShort && content.every((byte) => byte === 0x20 || byte === 0x0a || byte === 0x0d)) {
    throw new RowsmithError('FILE_EMPTY', `${name} is empty.`);
  }
  refuseBinaryData(name, content);
  // The head may end in the middle of a character.
  const wholeLines = isShort ? content : content.subarray(0, content.lastIndexOf(0x0a) + 1 || undefined);
  const guess = known ?? (await guessEncoding([wholeLines]));
  const { codec } = guess;
  const layout = detectLayout(codec.decode(wholeLines), isShort, name, options);
  const scanner = scannerFor(layout, codec, hasBom, options, settings.fast ?? head.length > FAST_FROM_BYTES);
  const { blocks, isWhole } = await readBlocks(prepended([head], source), scanner, settings, job);

  if (!known && codec.name === 'utf-8' && !isShort && scanner.suspects.size > 0) {
    // The head was plain ASCII, and what settles the encoding came later.
    const later = await guessEncoding(blocks.map(({ bytes }) => bytes));
    if (later.codec.name !== 'utf-8') {
      const again = prepended(
        blocks.splice(0).map(({ bytes }) => bytes),
        { ...bytesSource(new Uint8Array(), name, path), size: source.size },
      );
      scanner.suspects.clear();
      const reading = await readText(again, await readHead(again), later, options, job, settings);
      return { ...reading, isWhole: isWhole && reading.isWhole };
    }
  }

  checkRecordLengths(name, blocks);
  const { dialect, quotedFields, comment } = layout;
  const format = {
    dialect,
    codec,
    hasBom,
    quotedFields,
    comment,
    decimal: options.decimal,
    dateOrder: options.dateOrder,
  };
  const all = new Sheet({ name, path, format, blocks, width: layout.usualWidth, hasGaps: scanner.hasGaps });
  const sheet = dataRecords(all, layout.hasHeader, options.firstRow);
  checkSize(name, sheet.width, 'columns');
  checkSize(name, sheet.recordCount, 'rows');
  const suspects = new Set([...scanner.suspects].map(({ bytes }) => bytes));
  const problems = findProblems(sheet, suspects, layout.usualWidth);
  if (dialect.strict && problems.total > 0) {
    throw new RowsmithError('MALFORMED_CSV', `${name}, line ${problems.listed[0].line}: ${problems.listed[0].message}`);
  }
  const notices = [
    ...encodingNotices(name, guess),
    ...layout.notices,
    ...(scanner.comments > 0 && options.comment === undefined ? [commentNotice(name, scanner.comments)] : []),
    ...problemNotices(name, problems),
    ...oddRowNotices(sheet, isWhole),
  ];
  return {
    sheet,
    skipLines: layout.skipLines,
    problems,
    notices: notices.map((notice) => ({ ...notice, path })),
    isWhole,
  };
}

function scannerFor(layout: Layout, codec: Codec, hasBom: boolean, options: ReadOptions, fast: boolean): Scanner {
  const encode = (mark: string): Uint8Array => {
    const bytes = codec.encode(mark);
    if (bytes) return bytes;
    throw new RowsmithError(
      'INVALID_DIALECT',
      `${encodingLabel(codec.name)} has no character ${JSON.stringify(mark)}.`,
    );
  };
  const { delimiter, quote, escape = '' } = layout.dialect;
  // Only marks from 0x40 up can be the second byte of a character.
  const mayClash = [...(delimiter + quote + escape)].some((mark) => mark >= '@');
  return new Scanner({
    splitter: new Splitter(layout.dialect, encode, mayClash ? codec.leadBytes : undefined),
    width: layout.usualWidth,
    blankIsRecord: layout.isOneColumn,
    comment: encode(layout.comment ?? ''),
    commentIsGuess: options.comment === undefined,
    skipBytes: hasBom ? UTF8_BOM.length : 0,
    skipLines: layout.skipLines,
    fast: fast && layout.usualWidth <= limits.columns,
  });
}

function checkRecordLengths(name: string, blocks: Block[]): void {
  let before = 0;
  for (const block of blocks) {
    if (block.bytes.length > limits.recordBytes) {
      const long = block.starts.findIndex((start, record) => recordEnd(block, record) - start > limits.recordBytes);
      if (long >= 0) refuseLongRecord(name, before + long);
    }
    before += block.starts.length;
  }
}

function encodingNotices(name: string, { codec, isGuessed, runnerUp }: EncodingGuess): Notice[] {
  if (!isGuessed) return [];
  return [
    {
      message: `${name} is not UTF-8; its encoding was guessed to be ${encodingLabel(codec.name)}.`,
      alternative: runnerUp ? { label: `Use ${encodingLabel(runnerUp)}`, read: { encoding: runnerUp } } : undefined,
    },
  ];
}

function commentNotice(name: string, count: number): Notice {
  return {
    message: `${name}: ${counted(count, 'line')} starting with # among the rows ${count === 1 ? 'was' : 'were'} read as comments.`,
    alternative: { label: 'Read as Rows', read: { comment: '' } },
  };
}
