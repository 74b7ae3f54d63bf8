import { NeedsWholeFile } from '../../errors';
import type { Job } from '../../job';
import { checkSize } from '../../limits';
import { Sheet } from '../../table/sheet';
import { Table } from '../../table/table';
import type { ReadOptions } from '../options';
import { AsideLines } from '../write/asides';
import { reportReading, type ReadSettings } from './blocks';
import type { ByteSource } from './byteSource';
import { dataRecords } from './dataRecords';
import { checkFileSize } from './fileSize';
import { oddRowNotices } from './oddRows';
import { openSource } from './opening';
import { findProblems, trailingDelimiterNotices } from './problems';
import { scanParts, type ScannedPart } from './scanParts';

/**
 * Reads a regular file as a series of small tables. Each but the first is valid only until the next is asked for.
 * Anything that has to be placed or counted within the whole file throws NeedsWholeFile.
 * `scanElsewhere` gives the blocks of a source, if another thread finds them.
 */
export async function* readParts(
  given: ByteSource,
  options: ReadOptions,
  job: Job,
  settings: ReadSettings,
  scanElsewhere?: (source: ByteSource) => AsyncIterable<ScannedPart>,
): AsyncGenerator<Table> {
  checkFileSize(given.name, given.size ?? 0, settings.maxMegabytes);
  const opening = await openSource(given, options);
  const { source, format, layout } = opening;
  const { name, path } = source;
  if (layout.isOneColumn || options.firstRow !== undefined) throw new NeedsWholeFile();
  let bytesRead = 0;
  let first: Table | undefined;

  for await (const part of scanElsewhere?.(source) ?? scanParts(opening, settings)) {
    const { block, isLast, hasGaps, comments, isSuspect } = part;
    reportReading(source, (bytesRead += block.bytes.length), job);
    if (block.bytes.length === 0 && first) continue;
    if (block.starts.length < 4) throw new NeedsWholeFile();
    const hasHeader = !first && layout.hasHeader;
    const all = new Sheet({
      ...{ name, path, blocks: [block], hasGaps },
      format: first ? { ...format, hasBom: false } : format,
      width: first?.columns.length ?? layout.usualWidth,
    });
    const sheet = dataRecords(all, hasHeader, undefined);
    const endsInRow = sheet.recordCount === block.starts.length - Number(hasHeader) && !hasGaps;
    const hasGapsOnlyBelow =
      isLast && comments === 0 && (!first || block.starts[0] === 0) && new AsideLines(sheet).amongRows().next().done;
    if (!(endsInRow || hasGapsOnlyBelow) || sheet.recordCount < 3) throw new NeedsWholeFile();
    const suspects = new WeakSet(isSuspect ? [block.bytes] : []);
    if (findProblems(sheet, suspects, layout.usualWidth).total > 0) throw new NeedsWholeFile();

    const table = Table.of(sheet);
    if (first) {
      // Whether the last row is a total may depend on all the others.
      const isUnlabelled = sheet.text(sheet.recordCount - 1, 0).trim() === '';
      if (isLast && (isUnlabelled || oddRowNotices(sheet, true).length > 0)) throw new NeedsWholeFile();
      yield table.with({ columns: first.columns.map((column) => ({ ...column, rows: table.origin })) });
    } else {
      checkSize(name, sheet.width, 'columns');
      for (const notice of [
        ...opening.notices,
        ...trailingDelimiterNotices(sheet, layout.usualWidth),
        ...oddRowNotices(sheet, isLast),
      ])
        job.notice({ ...notice, path });
      yield (first = table);
    }
  }
}
