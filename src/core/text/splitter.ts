import type { Dialect } from './dialect';

/** Bytes of a file, or UTF-16 code units of a string. */
export type Units = Uint8Array | Uint16Array;

export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;

/** `cellEnd` met text after a closing quote. */
export const STRAY = -1;
/** `cellEnd` reached the limit inside quotes. */
export const UNCLOSED = -2;

const NOTHING = new Uint8Array();

/** The length of the line end at `at`, or 0. CR CR LF, which a text-mode write of CRLF leaves, is one line end. */
export function lineEndLength(units: Units, at: number, limit: number): number {
  if (at >= limit) return 0;
  if (units[at] === LF) return 1;
  if (units[at] !== CR) return 0;
  if (at + 1 < limit && units[at + 1] === LF) return 2;
  return at + 2 < limit && units[at + 1] === CR && units[at + 2] === LF ? 3 : 1;
}

export function endOfLine(units: Units, from: number, limit: number): number {
  let at = from;
  while (at < limit && units[at] !== LF && units[at] !== CR) at++;
  return at;
}

/** Line breaks as an editor counts them. */
export function countLines(units: Units, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) {
    if (units[at] === LF || (units[at] === CR && units[at + 1] !== LF)) count++;
  }
  return count;
}

export function holds(units: Units, at: number, mark: Units): boolean {
  if (mark.length === 0 || units[at] !== mark[0]) return false;
  for (let i = 1; i < mark.length; i++) if (units[at + i] !== mark[i]) return false;
  return true;
}

/** The grammar of a cell, in any dialect. Everything that reads CSV rests on it or is tested against it. */
export class Splitter {
  readonly delimiter: Units;
  readonly quote: Units;
  readonly escape: Units;
  /** Where the text after the closing quote starts, once `cellEnd` has returned STRAY. */
  afterQuote = 0;

  /** `leadBytes` flags the first bytes of two-byte characters, whose second byte may look like a mark. */
  constructor(
    readonly dialect: Dialect,
    encode: (text: string) => Units,
    readonly leadBytes: Uint8Array = NOTHING,
  ) {
    this.delimiter = encode(dialect.delimiter);
    this.quote = dialect.quoting === 'none' ? NOTHING : encode(dialect.quote);
    this.escape = dialect.escape === undefined ? NOTHING : encode(dialect.escape);
  }

  /** Where the cell at `start` ends: at a delimiter, a line end or `limit`. Or STRAY, or UNCLOSED. */
  cellEnd(units: Units, start: number, limit: number): number {
    const { quote } = this;
    let at = start;
    while (this.dialect.skipInitialSpace && at < limit && units[at] === SPACE) at++;
    if (at >= limit || !holds(units, at, quote)) return this.plainEnd(units, at, limit);
    at += quote.length;
    while (at < limit) {
      if (!holds(units, at, quote)) {
        at = this.next(units, at);
        continue;
      }
      at += quote.length;
      if (this.dialect.doubleQuote && at < limit && holds(units, at, quote)) {
        at += quote.length;
        continue;
      }
      this.afterQuote = at;
      return this.endsCell(units, at, limit) ? at : STRAY;
    }
    return UNCLOSED;
  }

  /** Where the cell ends if quotes mean nothing. */
  plainEnd(units: Units, start: number, limit: number): number {
    let at = start;
    while (!this.endsCell(units, at, limit)) at = this.next(units, at);
    return Math.min(at, limit);
  }

  endsCell(units: Units, at: number, limit: number): boolean {
    return at >= limit || units[at] === LF || units[at] === CR || holds(units, at, this.delimiter);
  }

  /** The position after one character, or after an escape and what it protects. */
  private next(units: Units, from: number): number {
    const at = holds(units, from, this.escape) ? from + this.escape.length : from;
    const isPair = this.leadBytes.length > 0 && this.leadBytes[units[at]] === 1 && units[at + 1] >= 0x40;
    return at + (isPair ? 2 : 1);
  }
}
