// Every cell carries an origin: a number that says which column of which file it comes from, or which step made it.
// The origin tells how the cell's bytes are quoted, encoded and spelt, wherever the cell has been moved to.
import { cached, lastAtMost, withRoom } from '../arrays';
import { excel, type Dialect } from '../text/dialect';
import { loadedCodec, utf8, type Codec } from '../text/encoding/codec';
import { DEFAULT_SPELLING, spellingKey, type Spelling } from '../values/kinds';

/** There is no cell, as past the end of a short row. */
export const ABSENT = 0;
/** Plain UTF-8 text, or bytes that only the engine reads. */
export const PLAIN = 2;
/** The lowest bit of an origin marks a cell with a stray quote, or a record that has one. */
export const STRAY_BIT = 1;

let nextOrigin = PLAIN + 2;

/** Reserves origins for some columns, and returns the first. */
export function newOrigins(count = 1): number {
  nextOrigin += 2 * count;
  return nextOrigin - 2 * count;
}

export function fieldOrigin(first: number, field: number): number {
  return first + 2 * field;
}

/** How one file writes its cells, as data that can go to another thread. */
export interface FileSyntax {
  readonly name: string;
  /** The origin of its first field. The one after its last field is that of the extra cells of long rows. */
  readonly origin: number;
  readonly width: number;
  readonly dialect: Dialect;
  readonly encoding: string;
  readonly delimiterLength: number;
}

/** All that it takes to read a cell. Origins that are read alike share one style. */
export interface Style {
  /** Undefined for cells that no file holds, which are plain text. */
  readonly file: FileSyntax | undefined;
  readonly dialect: Dialect;
  readonly codec: Codec;
  readonly isStray: boolean;
  readonly isAbsent: boolean;
  readonly spelling: Spelling;
}

const UNQUOTED: Dialect = { ...excel, quoting: 'none' };

export class Origins {
  /** For each origin that has been asked about, a number from 1 that is the same where the style is. */
  styleNumbers = new Int32Array(16);
  private readonly numbers = new Map<Style, number>();
  private readonly files: FileSyntax[];
  private readonly firstOrigins: number[];
  private readonly byOrigin = new Map<number, Style>();
  private readonly distinct = new Map<string, Style>();

  constructor(
    files: readonly FileSyntax[] = [],
    private readonly spellings: ReadonlyMap<number, Spelling> = new Map(),
  ) {
    this.files = files.toSorted((a, b) => a.origin - b.origin);
    this.firstOrigins = this.files.map(({ origin }) => origin);
  }

  styleOf(origin: number): Style {
    return this.byOrigin.get(origin) ?? cached(this.byOrigin, origin, () => this.findStyle(origin));
  }

  styleNumberOf(origin: number): number {
    this.styleNumbers = withRoom(this.styleNumbers, origin + 1);
    return (this.styleNumbers[origin] ||= cached(this.numbers, this.styleOf(origin), () => this.numbers.size + 1));
  }

  private findStyle(origin: number): Style {
    const near = this.files.at(lastAtMost(this.firstOrigins, origin));
    const file = near && origin >= near.origin && origin < fieldOrigin(near.origin, near.width + 1) ? near : undefined;
    const spelling = this.spellings.get(origin & ~STRAY_BIT) ?? DEFAULT_SPELLING;
    const isStray = (origin & STRAY_BIT) !== 0;
    const isAbsent = origin === ABSENT;
    return cached(this.distinct, [file?.origin, isStray, isAbsent, spellingKey(spelling)].join(), () => ({
      file,
      dialect: file?.dialect ?? UNQUOTED,
      codec: file ? loadedCodec(file.encoding) : utf8,
      isStray,
      isAbsent,
      spelling,
    }));
  }
}
