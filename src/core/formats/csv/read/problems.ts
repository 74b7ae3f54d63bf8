import { cached, lastAtMost } from '../../../arrays';
import { Batch } from '../../../batch/batch';
import { ByteSet } from '../../../batch/byteSearch';
import type { Heap } from '../../../batch/heap';
import { endOfRun } from '../../../batch/lists.loops';
import { STRAY_BIT } from '../../../batch/origins';
import type { Records } from '../../../batch/records';
import type { Notice } from '../../../notice';
import { loadedCodec, type Codec } from '../../../text/encoding/codec';
import { encodingLabel } from '../../../text/encoding/names';
import { characterLength } from '../../../text/encoding/utf8.loops';
import { quoteCell } from '../../../text/quoting';
import { CR, LF } from '../../../text/splitter';
import { counted } from '../../../wording';
import type { CsvLayout } from './readRecords';
import { countLinesIn } from './scanner';

/** A place in a file's text. */
export interface Place {
  /** From 1. */
  line: number;
  /** From 0, in UTF-16 code units, as editors count. */
  character: number;
}

export interface Problem extends Place {
  kind: 'strayQuote' | 'shortRow' | 'longRow' | 'badByte' | 'nul';
  message: string;
  /** How many characters it covers. */
  length: number;
  /** The file's row, from 0, or -1 outside the rows. */
  record: number;
  field: number;
  /** What to put in place of those characters, where that is certain to keep every value. */
  fix?: { title: string; text: string };
}

export interface Problems {
  /** The first ones, in file order. */
  listed: Problem[];
  total: number;
}

/** A range of the heap that starts a line, with its records. Lines and rows are counted from its start. */
export interface Region {
  layout: CsvLayout;
  records: Records;
  start: number;
  end: number;
  /** The records are rows of the table, and not what lies above or below it. */
  areRows: boolean;
  hasHeader: boolean;
  /** Its bytes are known to be valid in the file's encoding. */
  isClean: boolean;
}

/** A problem as a range of the heap. It is put in words only if it gets listed. */
interface Finding {
  kind: Problem['kind'];
  start: number;
  end: number;
}

/** Counts all the problems of a region, and lists the first `room`. */
export function findProblems(region: Region, room: number): Problems {
  const findings: Finding[] = [];
  let total = 0;
  for (const search of [findStrayQuotes, findRaggedRows, findBadBytes]) {
    let found = 0;
    search(region, (kind, start, end) => void (found++ < room && findings.push({ kind, start, end })));
    total += found;
  }
  findings.sort((a, b) => a.start - b.start);
  let line = 1;
  let counted = region.start;
  const listed = findings.slice(0, room).map((finding) => {
    line += countLinesIn(region.records.heap, counted, finding.start);
    counted = finding.start;
    return describe(region, finding, line);
  });
  return { listed, total };
}

type Found = (kind: Finding['kind'], start: number, end: number) => void;

function findStrayQuotes({ records, end }: Region, found: Found): void {
  for (
    let row = 0;
    typeof records.origins !== 'number' && row < records.starts.length && records.starts[row] < end;
    row++
  ) {
    for (let field = 0; records.hasStray(row) && field < records.cellCounts[row]; field++) {
      const start = records.cellStart(row, field);
      if ((records.cellOrigin(row, field) & STRAY_BIT) !== 0) found('strayQuote', start, start + 1);
    }
  }
}

function findRaggedRows({ layout: { syntax, usualWidth }, records, areRows }: Region, found: Found): void {
  const { width, delimiterLength, dialect } = syntax;
  const { cellCounts } = records;
  // A delimiter after every row is a habit of the program that wrote it, not a fault of each row.
  const allowsEmptyExtras = usualWidth > width && !dialect.strict;
  for (
    let row = areRows ? nextRagged(records, width, 0) : Infinity;
    row < cellCounts.length;
    row = nextRagged(records, width, row + 1)
  ) {
    const extra = cellCounts[row] - width;
    const end = records.contentEnd(row);
    const start = extra < 0 ? end : records.cellEnd(row, width - 1);
    if (extra < 0) found('shortRow', end, end);
    else if (!allowsEmptyExtras || end - start > extra * delimiterLength) found('longRow', start, end);
  }
}

function nextRagged({ heap, cellCounts }: Records, width: number, from: number): number {
  return cellCounts[from] === width ? endOfRun(heap, cellCounts, width, from, cellCounts.length) : from;
}

const suspectBytes = new Map<string, ByteSet>();

/** There is one finding for each run of NULs, or of bytes that the encoding does not have. */
function findBadBytes(
  { layout: { syntax }, records: { heap }, start: from, end, isClean }: Region,
  found: Found,
): void {
  if (isClean) return;
  const codec = loadedCodec(syntax.encoding);
  const { characters } = codec;
  const isUtf8 = codec.stored === 'utf-8';
  const mayBeBad =
    isUtf8 || characters !== undefined || codec.decode(heap.bytes.subarray(from, end)).includes('\ufffd');
  const allowsNul = syntax.dialect.delimiter === '\0';
  const isSuspect = (byte: number): boolean =>
    byte === 0 ? !allowsNul : byte >= 0x80 && mayBeBad && (!characters || characters[byte] === 0xfffd);
  const nextSuspect = cached(
    suspectBytes,
    [codec.name, mayBeBad, allowsNul].join(),
    () => new ByteSet(isSuspect),
  ).finder(heap);
  const { bytes } = heap;
  const lengthAt = (at: number): number => {
    if (!isSuspect(bytes[at])) return 1;
    if (bytes[at] === 0 || characters) return 0;
    if (isUtf8) return characterLength(bytes, at);
    return [1, 2, 3, 4].find((length) => !codec.decode(bytes.subarray(at, at + length)).includes('\ufffd')) ?? 0;
  };
  for (let at = nextSuspect(from, end); at < end; at = nextSuspect(at, end)) {
    const start = at;
    at += lengthAt(at);
    if (at > start) continue;
    while (at < end && lengthAt(at) === 0 && (bytes[at] === 0) === (bytes[start] === 0)) at++;
    found(bytes[start] === 0 ? 'nul' : 'badByte', start, at);
  }
}

/** How many UTF-16 code units lie between a place in the heap and the start of its line, which is not before `start`. */
export function characterAt({ bytes }: Heap, codec: Codec, start: number, at: number): number {
  let lineStart = at;
  while (lineStart > start && bytes[lineStart - 1] !== LF && bytes[lineStart - 1] !== CR) lineStart--;
  return codec.decode(bytes.subarray(lineStart, at)).length;
}

function describe(region: Region, { kind, start, end }: Finding, line: number): Problem {
  const { records } = region;
  const { heap } = records;
  const { dialect, encoding, width } = region.layout.syntax;
  const codec = loadedCodec(encoding);
  const row = lastAtMost(records.starts, start);
  const isInRow =
    region.areRows && records.starts.length > 0 && start >= records.starts[row] && start <= records.contentEnd(row);
  const count = isInRow ? records.cellCounts[row] : 0;
  let field = 0;
  while (field < count - 1 && records.cellStart(row, field + 1) <= start) field++;
  const text = (to: number): string => codec.decode(heap.bytes.subarray(start, to));
  const character = characterAt(heap, codec, region.start, start);
  const base = { kind, record: isInRow ? row : -1, field, length: text(end).length, line, character };
  const ragged = `This row has ${counted(count, 'cell')}, but ${region.hasHeader ? 'the header has' : 'most rows have'} ${width}.`;

  switch (kind) {
    case 'strayQuote': {
      const message = 'A stray quote was read as part of the text.';
      if (count !== width) return { ...base, message };
      const cell = new Batch(heap, records.starts.length, { records, columns: [field] }).text(row, 0);
      const fix = { title: 'Quote the cell properly', text: quoteCell(cell, dialect, true) };
      return { ...base, message, length: text(records.cellEnd(row, field)).length, fix };
    }
    case 'shortRow': {
      const missing = width - count;
      const fix = {
        title: `Add ${counted(missing, 'empty cell')} at the end`,
        text: dialect.delimiter.repeat(missing),
      };
      return { ...base, field: count, message: ragged, fix };
    }
    case 'longRow': {
      const areEmpty = text(end) === dialect.delimiter.repeat(count - width);
      return {
        ...base,
        message: ragged,
        fix: areEmpty ? { title: 'Remove the empty cells at the end', text: '' } : undefined,
      };
    }
    case 'nul':
      return { ...base, message: 'There is a NUL character here.', fix: { title: 'Remove the NUL', text: '' } };
    case 'badByte': {
      const byte = `0x${heap.bytes[start].toString(16).toUpperCase()}`;
      return {
        ...base,
        message: `Byte ${byte} is not valid ${encodingLabel(codec.name)}. It is kept, and shown as "${text(start + 1)}".`,
      };
    }
  }
}

const PROBLEMS_TOLD = 5;
const PROBLEM_TOPIC = 'problem: ';

export function problemNotices(name: string, { listed, total }: Problems): Notice[] {
  const told = listed.slice(0, PROBLEMS_TOLD).map(({ line, message }) => `${name}, line ${line}: ${message}`);
  if (total > told.length) told.push(`${name} has ${counted(total, 'problem')} in all.`);
  return told.map((message) => ({ message, warning: true, topic: PROBLEM_TOPIC + message }));
}

export function isProblemNotice({ topic }: Notice): boolean {
  return topic?.startsWith(PROBLEM_TOPIC) ?? false;
}
