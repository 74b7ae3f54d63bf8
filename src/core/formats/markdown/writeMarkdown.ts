import type { Execution } from '../../execute/execution';
import { defineTask, type Plan } from '../../execute/plan';
import { runAsync } from '../../execute/work';
import { typesOf } from '../../table/columnTypes';
import type { Table } from '../../table/table';
import { encodeUtf8 } from '../../text/encoding/utf8';
import { wholeHeader, wholeRows } from '../exportedCells';
import { Output, writtenPartitions, type Chunks } from '../output';

/** An underscore inside a word is no markup, and escaping it would only make names hard to read. */
const MARKUP = /[\\`*[\]<>|~&$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

function line(cells: readonly string[]): string {
  return `| ${cells.map((text) => text.replace(MARKUP, '\\$&').replace(/\r\n?|\n/g, '<br>')).join(' | ')} |\n`;
}

const writeLines = defineTask(
  'writeMarkdown',
  ({ input, width }: { input: Plan; width: number }, partition, _, context) => {
    const batch = context.read(input, partition);
    const lines = wholeRows(batch).map((cells) =>
      line(Array.from({ length: width }, (_, index) => cells[index] ?? '')),
    );
    const output = new Output(context.spareBuffer());
    output.add(encodeUtf8(lines.join('')));
    return { bytes: output.finish(context) };
  },
);

/** A GitHub-style table in which every cell shows as the text it is. */
export async function* writeMarkdown(run: Execution, table: Table): Chunks {
  const types = await runAsync(typesOf(run, table.columns, []));
  const names = await runAsync(wholeHeader(run, table));
  yield encodeUtf8(line(names) + line(names.map((_, index) => (types[index] === 'number' ? '---:' : '---'))));
  for await (const { bytes } of writtenPartitions(
    run,
    writeLines,
    { input: table.plan, width: names.length },
    { reads: [table.stage] },
  ))
    if (bytes.length > 0) yield bytes;
}
