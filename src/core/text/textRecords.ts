import { unquote, unquoteStray } from './quoting';
import type { Dialect } from './dialect';
import { splitRecord } from './splitRecord';
import { countLines, lineEndLength, Splitter } from './splitter';

export interface TextRecord {
  /** The whole record as written, without its line end. */
  text: string;
  lineEnd: string;
  /** The number of lines above it. */
  line: number;
  /** The cells as written. */
  raw: string[];
  cells: string[];
  hasStray: boolean;
}

export function codeUnits(text: string): Uint16Array {
  const units = new Uint16Array(text.length);
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return units;
}

/** The records of a short text, blank lines among them. `width` guides the repair of stray quotes. */
export function textRecords(text: string, dialect: Dialect, width = 0, units = codeUnits(text)): TextRecord[] {
  const splitter = new Splitter(dialect, codeUnits);
  const stretch = { units, limit: units.length, isLast: true };
  const records: TextRecord[] = [];
  for (let start = 0, line = 0; start < units.length;) {
    const { ends, strays } = splitRecord(splitter, stretch, start, width)!;
    const starts = ends.map((_, i) => (i === 0 ? start : ends[i - 1] + dialect.delimiter.length));
    const raw = ends.map((end, i) => text.slice(starts[i], end));
    const cells = raw.map((cell, i) => (strays.includes(starts[i]) ? unquoteStray : unquote)(cell, dialect));
    const end = ends[ends.length - 1];
    const next = end + lineEndLength(units, end, units.length);
    const hasStray = strays.length > 0;
    records.push({ text: text.slice(start, end), lineEnd: text.slice(end, next), line, raw, cells, hasStray });
    line += countLines(units, start, next);
    start = next;
  }
  return records;
}
