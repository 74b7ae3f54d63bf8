import { NeedsWholeFile } from '../errors';
import { isUtf16 } from '../format/encoding/codec';
import type { WriteOptions } from '../format/options';
import { targetFor } from '../format/write/target';
import { CsvWriter } from '../format/write/writeCsv';
import type { Step } from '../steps';
import type { StepContext } from '../steps/step';
import type { Sheet } from '../table/sheet';
import type { Table } from '../table/table';
import { runInParts } from './runInParts';

/** The same chunks as `writeCsv` would give for the whole result, unless it throws NeedsWholeFile on the way. */
export async function* csvInParts(
  parts: AsyncIterable<Table>,
  steps: readonly Step[],
  write: WriteOptions | undefined,
  context: StepContext,
): AsyncGenerator<Uint8Array> {
  let last: Sheet | undefined;
  const watched = async function* (): AsyncGenerator<Table> {
    for await (const part of parts) {
      last = part.base;
      yield part;
    }
  };
  let writer: CsvWriter | undefined;
  for await (const table of runInParts(watched(), steps, context)) {
    if (!writer) {
      const target = await targetFor(table.base.format, write);
      if (isUtf16(target.codec)) throw new NeedsWholeFile();
      writer = new CsvWriter(target, { ...context, progress: () => undefined });
    }
    yield* writer.add(table);
  }
  if (writer && last) yield writer.finish(last);
}
