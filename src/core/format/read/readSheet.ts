import { RowsmithError } from '../../errors';
import type { Job, Notice } from '../../job';
import { checkSize } from '../../limits';
import { Sheet } from '../../table/sheet';
import { counted } from '../../words';
import { guessEncoding } from '../encoding/guess';
import type { ReadOptions } from '../options';
import type { Block } from '../scan/block';
import { Slabs } from '../scan/memory';
import { readBlocks, type ReadSettings } from './blocks';
import { prepended, type ByteSource } from './byteSource';
import { dataRecords } from './dataRecords';
import { checkFileSize } from './fileSize';
import { oddRowNotices } from './oddRows';
import { openSource, type Opening } from './opening';
import { findProblems, problemNotices, trailingDelimiterNotices, type Problems } from './problems';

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

const HEAD_RECORDS = 100;

/** Reads a file into memory. Whatever `options` leaves open is detected. */
export async function readSheet(
  source: ByteSource,
  options: ReadOptions,
  job: Job,
  settings: ReadSettings = {},
): Promise<Reading> {
  checkFileSize(source.name, source.size ?? 0, settings.maxMegabytes);
  return readOpened(await openSource(source, options), options, job, settings);
}

async function readOpened(opening: Opening, options: ReadOptions, job: Job, settings: ReadSettings): Promise<Reading> {
  const { source, format, layout } = opening;
  const { name, path } = source;
  const scanner = opening.scanner(new Slabs(settings.headOnly ? 0 : source.size), settings.fast);
  const blocks: Block[] = [];
  let records = 0;
  let isWhole = false;
  for await (const { block, isLast } of readBlocks(source, scanner, settings, job)) {
    if (block.bytes.length > 0) blocks.push(block);
    isWhole = isLast;
    if (settings.headOnly && (records += block.starts.length) > HEAD_RECORDS + (options.firstRow ?? 0)) break;
  }

  if (opening.isEncodingOpen && blocks.some(({ bytes }) => scanner.suspects.has(bytes))) {
    const later = await guessEncoding(blocks.map(({ bytes }) => bytes));
    if (later.codec.name !== 'utf-8') {
      const again = prepended(
        blocks.splice(0).map(({ bytes }) => bytes),
        { ...source, read: async () => 0 },
      );
      const reading = await readOpened(await openSource(again, options, later), options, job, settings);
      return { ...reading, isWhole: isWhole && reading.isWhole };
    }
  }

  const all = new Sheet({ name, path, format, blocks, width: layout.usualWidth, hasGaps: scanner.hasGaps });
  const sheet = dataRecords(all, layout.hasHeader, options.firstRow);
  checkSize(name, sheet.width, 'columns');
  checkSize(name, sheet.recordCount, 'rows');
  const problems = findProblems(sheet, scanner.suspects, layout.usualWidth);
  if (format.dialect.strict && problems.total > 0) {
    throw new RowsmithError('MALFORMED_CSV', `${name}, line ${problems.listed[0].line}: ${problems.listed[0].message}`);
  }
  const notices = [
    ...opening.notices,
    ...(scanner.comments > 0 && options.comment === undefined ? [commentNotice(name, scanner.comments)] : []),
    ...problemNotices(name, problems),
    ...trailingDelimiterNotices(sheet, layout.usualWidth),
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

function commentNotice(name: string, count: number): Notice {
  return {
    message: `${name}: ${counted(count, 'line')} starting with # among the rows ${count === 1 ? 'was' : 'were'} read as comments.`,
    alternative: { label: 'Read as Rows', read: { comment: '' } },
  };
}
