import { lastAtMost } from '../../arrays';
import type { Notice } from '../../job';
import { limits } from '../../limits';
import type { Place, Sheet } from '../../table/sheet';
import { counted } from '../../words';
import { quoteCell } from '../cellText';
import { encodingLabel } from '../encoding/names';
import { characterLength } from '../encoding/utf8';
import { cellCount, cellEnd, cellStart, recordEnd, type Block } from '../scan/block';

export interface Problem extends Place {
  kind: 'strayQuote' | 'shortRow' | 'longRow' | 'badByte' | 'nul';
  message: string;
  /** How many characters it covers. */
  length: number;
  /** The sheet's record, or -1 outside the rows. */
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

/** A problem as a range of one block's bytes. It is put in words only if it gets listed. */
interface Finding {
  kind: Problem['kind'];
  start: number;
  end: number;
}

/** `suspects` are the block contents that may hold bad bytes. */
export function findProblems(sheet: Sheet, suspects: WeakSet<Uint8Array>, usualWidth: number): Problems {
  const problems: Problems = { listed: [], total: 0 };
  // A delimiter after every row is a habit of the program that wrote it, not a fault of each row.
  const allowsEmptyExtras = usualWidth > sheet.width && !sheet.format.dialect.strict;
  sheet.blocks.forEach((block, index) => {
    const room = limits.problems - problems.listed.length;
    const findings: Finding[] = [];
    const searches = [strayQuotes(block), raggedRows(sheet, block, allowsEmptyExtras)];
    if (suspects.has(block.bytes)) searches.push(badBytes(sheet, block.bytes));
    for (const search of searches) {
      let found = 0;
      for (const finding of search) if (found++ < room) findings.push(finding);
      problems.total += found;
    }
    findings.sort((a, b) => a.start - b.start);
    for (const finding of findings.slice(0, room)) problems.listed.push(describe(sheet, index, finding));
  });
  return problems;
}

function* strayQuotes(block: Block): Generator<Finding> {
  for (const start of block.strays) yield { kind: 'strayQuote', start, end: start + 1 };
}

function* raggedRows(sheet: Sheet, block: Block, allowsEmptyExtras: boolean): Generator<Finding> {
  if (block.width === sheet.width) return;
  for (let record = 0; record < block.starts.length; record++) {
    const extra = cellCount(block, record) - sheet.width;
    const end = recordEnd(block, record);
    if (extra < 0) yield { kind: 'shortRow', start: end, end };
    if (extra <= 0) continue;
    const start = cellEnd(block, record, sheet.width - 1);
    if (!allowsEmptyExtras || end - start > extra * sheet.delimiterLength) yield { kind: 'longRow', start, end };
  }
}

/** One finding for each run of NULs or of bytes that the encoding does not have. */
function* badBytes({ format: { codec, dialect } }: Sheet, bytes: Uint8Array): Generator<Finding> {
  const isUtf8 = codec.stored === 'utf-8';
  const mayBeUndefined = !isUtf8 && codec.decode(bytes).includes('\ufffd');
  const lengthAt = (at: number): number => {
    if (bytes[at] < 0x80) return bytes[at] === 0 && dialect.delimiter !== '\0' ? 0 : 1;
    if (isUtf8) return characterLength(bytes, at);
    if (!mayBeUndefined) return 1;
    return [1, 2, 3, 4].find((length) => !codec.decode(bytes.subarray(at, at + length)).includes('\ufffd')) ?? 0;
  };
  for (let at = 0; at < bytes.length;) {
    const start = at;
    at += lengthAt(at);
    if (at > start) continue;
    while (at < bytes.length && lengthAt(at) === 0 && (bytes[at] === 0) === (bytes[start] === 0)) at++;
    yield { kind: bytes[start] === 0 ? 'nul' : 'badByte', start, end: at };
  }
}

function describe(sheet: Sheet, blockIndex: number, { kind, start, end }: Finding): Problem {
  const block = sheet.blocks[blockIndex];
  const { dialect, codec } = sheet.format;
  const local = lastAtMost(block.starts, start);
  const isInRow = block.starts.length > 0 && start >= block.starts[local] && start <= recordEnd(block, local);
  const count = isInRow ? cellCount(block, local) : 0;
  let field = 0;
  while (field < count - 1 && cellStart(block, local, field + 1, sheet.delimiterLength) <= start) field++;
  const record = isInRow ? sheet.firstRecords[blockIndex] + local : -1;
  const text = (to: number): string => codec.decode(block.bytes.subarray(start, to));
  const base = {
    kind,
    record,
    field,
    length: text(end).length,
    ...sheet.placeOf(sheet.blockOffsets[blockIndex] + start),
  };
  const expected = `${sheet.header ? 'the header has' : 'most rows have'} ${sheet.width}`;

  switch (kind) {
    case 'strayQuote': {
      const message = 'A stray quote was read as part of the text.';
      if (count !== sheet.width) return { ...base, message };
      const fix = { title: 'Quote the cell properly', text: quoteCell(sheet.text(record, field), dialect, true) };
      return { ...base, message, length: text(cellEnd(block, local, field)).length, fix };
    }
    case 'shortRow': {
      const missing = sheet.width - count;
      const fix = {
        title: `Add ${counted(missing, 'empty cell')} at the end`,
        text: dialect.delimiter.repeat(missing),
      };
      return { ...base, field: count, message: `This row has ${counted(count, 'cell')}, but ${expected}.`, fix };
    }
    case 'longRow': {
      const areEmpty = text(end) === dialect.delimiter.repeat(count - sheet.width);
      const fix = areEmpty ? { title: 'Remove the empty cells at the end', text: '' } : undefined;
      return { ...base, message: `This row has ${counted(count, 'cell')}, but ${expected}.`, fix };
    }
    case 'nul':
      return { ...base, message: 'There is a NUL character here.', fix: { title: 'Remove the NUL', text: '' } };
    case 'badByte': {
      const byte = `0x${block.bytes[start].toString(16).toUpperCase()}`;
      return {
        ...base,
        message: `Byte ${byte} is not valid ${encodingLabel(codec.name)}. It is kept, and shown as "${text(start + 1)}".`,
      };
    }
  }
}

const PROBLEMS_TOLD = 5;

export function problemNotices(name: string, { listed, total }: Problems): Notice[] {
  const told = listed.slice(0, PROBLEMS_TOLD).map(({ line, message }) => `${name}, line ${line}: ${message}`);
  if (total > told.length) told.push(`${name} has ${counted(total, 'problem')} in all.`);
  return told.map((message) => ({ message, warning: true }));
}

/** Stands for the problems that `findProblems` spares each row. */
export function trailingDelimiterNotices({ name, width }: Sheet, usualWidth: number): Notice[] {
  if (usualWidth <= width) return [];
  return [
    {
      message: `Most rows of ${name} have ${usualWidth} cells, but the header has ${width}. The last ones are under no name.`,
    },
  ];
}
