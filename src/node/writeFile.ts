import { open, stat } from 'node:fs/promises';
import { RowsmithError } from '../core/errors';
import { isUtf16, type Codec } from '../core/format/encoding/codec';
import { asUtf16 } from '../core/format/encoding/utf16';
import { encodeUtf8 } from '../core/format/encoding/utf8';
import { render } from '../core/format/export';
import type { OutputFormat } from '../core/format/export/formats';
import type { ReadOptions, WriteOptions } from '../core/format/options';
import { fitColumns, rowsToAppend } from '../core/format/write/append';
import type { Chunks } from '../core/format/write/writeCsv';
import { silentJob, type Job } from '../core/job';
import type { Sheet } from '../core/table/sheet';
import type { Table } from '../core/table/table';
import { writeAtomically, type WriteSettings } from './atomicWrite';
import { readCsvFile } from './readFile';

export interface FileOutput extends WriteSettings {
  to?: OutputFormat;
  write?: WriteOptions;
  /** When appending: how to read the existing file, and whether rows go in whatever their columns. */
  read?: ReadOptions;
  anyColumns?: boolean;
}

/** Writes a table to a file, or to its end, all or nothing. */
export async function writeTableFile(path: string, table: Table, output: FileOutput, job: Job): Promise<void> {
  const { to = 'csv', write, append } = output;
  if (append && !['csv', 'tsv', 'jsonl'].includes(to)) {
    throw new RowsmithError(
      'INVALID_ARGUMENT',
      `Rows cannot be added to the end of a ${to} file; only csv, tsv and jsonl allow that.`,
    );
  }
  const size = append
    ? await stat(path).then(
        (stats) => stats.size,
        () => 0,
      )
    : 0;
  if (size === 0) return writeAtomically(path, await render(table, to, write, job), { ...output, append: false });
  if (to === 'jsonl')
    return writeAtomically(path, await onNewLine(path, size, await render(table, to, write, job)), output);

  const existing = await readExisting(path, output.read ?? {});
  if (!existing) return writeAtomically(path, await render(table, to, write, job), { ...output, append: false });
  const { sheet, stamp } = existing;
  const rows = await rowsToAppend(
    output.anyColumns ? table : fitColumns(table, sheet, job),
    sheet,
    job,
    write?.escapeFormulas,
  );
  const { codec, dialect } = sheet.format;
  await writeAtomically(path, await onNewLine(path, size, rows, dialect.lineEnd, codec), {
    expectedStamp: stamp,
    ...output,
  });
}

/** All of it is read, since what settles its encoding may come last. Undefined if it holds only white space. */
async function readExisting(path: string, read: ReadOptions): Promise<{ sheet: Sheet; stamp: string } | undefined> {
  try {
    return await readCsvFile(path, read, silentJob, { maxMegabytes: Infinity });
  } catch (error) {
    if (error instanceof RowsmithError && error.code === 'FILE_EMPTY') return undefined;
    throw error;
  }
}

/** `chunks`, after a line end if the file lacks its last one. */
async function onNewLine(path: string, size: number, chunks: Chunks, lineEnd = '\n', codec?: Codec): Promise<Chunks> {
  const inFile = (text: string): Buffer =>
    Buffer.concat(codec && isUtf16(codec) ? [...asUtf16([encodeUtf8(text)], codec.name)] : [encodeUtf8(text)]);
  const last = inFile('\n');
  const file = await open(path);
  await file.read(last, 0, last.length, size - last.length).finally(() => file.close());
  const isEnded = last.equals(inFile('\n')) || last.equals(inFile('\r'));
  return (function* () {
    if (!isEnded) yield inFile(lineEnd);
    yield* chunks;
  })();
}
