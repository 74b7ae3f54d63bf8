import { RowsmithError } from '../../errors';
import type { Notice } from '../../job';
import { limits } from '../../limits';
import type { Format } from '../../table/sheet';
import { detectLayout, type Layout } from '../detect/layout';
import { refuseBinaryData, refuseOtherFormats } from '../encoding/binary';
import { isUtf16, loadCodec } from '../encoding/codec';
import { guessEncoding, type EncodingGuess } from '../encoding/guess';
import { encodingLabel } from '../encoding/names';
import { asUtf8, utf16Order } from '../encoding/utf16';
import { UTF8_BOM } from '../encoding/utf8';
import type { ReadOptions } from '../options';
import type { Memory } from '../scan/memory';
import { Scanner } from '../scan/scanner';
import { holds, Splitter } from '../scan/splitter';
import { fill, prepended, type ByteSource } from './byteSource';

/** What the head of a file settles, and the means to read all of it. */
export interface Opening {
  /** From the first byte again, with UTF-16 as UTF-8. */
  source: ByteSource;
  format: Format;
  layout: Layout;
  notices: Notice[];
  /** UTF-8 was only assumed, and the rest of the file may show otherwise. */
  isEncodingOpen: boolean;
  scanner(memory: Memory, fast?: boolean): Scanner;
}

const HEAD_BYTES = 2 ** 18;
/** Below this, starting WebAssembly costs more than it saves. */
const FAST_FROM_BYTES = 2 ** 15;

/** Detects whatever `options` leaves open. `guess` is an encoding that was found later in the file. */
export async function openSource(source: ByteSource, options: ReadOptions, guess?: EncodingGuess): Promise<Opening> {
  const head = await readHead(source);
  refuseOtherFormats(source.name, head);
  const marked = holds(head, 0, UTF8_BOM) ? 'utf-8' : utf16Order(head);
  // A byte order mark is proof, and outranks a code page set for many files. Plain "utf-16" leaves the order open.
  const isMarked = holds(head, 0, UTF8_BOM) || (marked !== undefined && head[0] >= 0xfe);
  const named =
    isMarked || /^utf-?16$/i.test(options.encoding ?? '') ? (marked ?? options.encoding) : (options.encoding ?? marked);
  const codec = named === undefined ? undefined : await loadCodec(named);
  if (!codec || !isUtf16(codec)) return openText(source, head, codec ? { codec } : guess, options);
  const converted = asUtf8(source, head, codec.name);
  return openText(converted, await readHead(converted), { codec }, options);
}

async function readHead(source: ByteSource): Promise<Uint8Array> {
  const head = new Uint8Array(HEAD_BYTES);
  return head.subarray(0, await fill(source, head));
}

async function openText(
  source: ByteSource,
  head: Uint8Array,
  known: EncodingGuess | undefined,
  options: ReadOptions,
): Promise<Opening> {
  const { name } = source;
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
  return {
    source: prepended([head], source),
    format,
    layout,
    notices: [...encodingNotices(name, guess), ...layout.notices],
    isEncodingOpen: !known && codec.name === 'utf-8' && !isShort,
    scanner: (memory, fast = head.length > FAST_FROM_BYTES) => scannerFor(layout, format, options, memory, fast),
  };
}

function scannerFor(
  layout: Layout,
  { codec, hasBom }: Format,
  options: ReadOptions,
  memory: Memory,
  fast: boolean,
): Scanner {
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
  const plan = {
    splitter: new Splitter(layout.dialect, encode, mayClash ? codec.leadBytes : undefined),
    width: layout.usualWidth,
    blankIsRecord: layout.isOneColumn,
    comment: encode(layout.comment ?? ''),
    commentIsGuess: options.comment === undefined,
    skipBytes: hasBom ? UTF8_BOM.length : 0,
    skipLines: layout.skipLines,
    fast: fast && layout.usualWidth <= limits.columns,
  };
  return new Scanner(plan, memory);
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
