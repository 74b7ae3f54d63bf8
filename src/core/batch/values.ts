import { cached } from '../arrays';
import type { CellShape } from '../values/cellShapes';
import type { DateLayout } from '../values/dateLayout';
import { asBytes, dateOfNumber, orderOfReadings, orderProved } from '../values/dates';
import { toDecimal, type Decimal } from '../values/decimals';
import { POWERS_OF_TEN } from '../values/doubles';
import {
  CODE,
  comparable,
  DATE,
  dateNumberFormat,
  DURATION,
  EMPTY,
  isCodeOrNumber,
  isMisfitKind,
  isZeroDate,
  KIND_OF,
  MISSING,
  missingNumbers,
  NUMBER,
  readValue,
  TEXT,
  type ColumnType,
  type Spelling,
  type ValueType,
} from '../values/kinds';
import { decimalEvidence, isLongNumber, readNumber, type DecimalMark } from '../values/numbers';
import {
  LONG,
  LONG_COUNT,
  LOOK_ALIKE_ROW,
  LOOK_ALIKES,
  MARK_PROOFS,
  OPEN_ROW,
  readPlainCells,
  SCALE,
  STILL_UNREAD,
  UNREAD,
  UNROUNDED,
} from '../values/plainNumbers.loops';
import { LOOKS_LIKE_CODE, NO_TRAIT, TRAIT_COUNT } from '../values/traits';
import { unitNumber } from '../values/units';
import { Votes } from '../values/votes';
import { Cells, flaggedRows, oncePerCells, originAt } from './cells';
import { CommonShapes, type ShapeTally } from './commonShapes';
import { Dictionary, UNKNOWN } from './dictionary';
import { KnownShapes, LONGEST_SHAPE } from './knownShapes';
import { countFewValues, endOfRun, flagInSet, keepWhereEqual, nextWithByte } from './lists.loops';
import type { Style } from './origins';
import { comparableCells, filledFlags } from './texts';

/** The values of a column of a batch. Each cell is read once, from its bytes, in its own spelling. */
export class Values {
  readonly kinds: Uint8Array;
  /** The number, the code's number, or the milliseconds of a date or duration; otherwise 0. */
  readonly values: Float64Array;
  /** The decimal places of each number or duration. It is LONG for one that has more digits than a double keeps. */
  readonly places: Uint8Array;
  // Most columns have none of these three. Where one is there, it is 0 for the cells that it does not concern.
  /** A number for each number's currency or percent sign. */
  units: Int32Array | undefined = undefined;
  /** The nanoseconds that each date's double lacks. Dates compare by their doubles, and then by these. */
  nanos: Int32Array | undefined = undefined;
  /** The minutes that each date's zone is ahead of UTC. */
  zoneOffsets: Int32Array | undefined = undefined;
  /** The most decimal places of any number or duration. */
  scale = 0;
  hasLongNumbers = false;
  readonly decimalVotes = new Votes<DecimalMark>('.', ',');
  readonly orderVotes = new Votes<'dmy' | 'mdy'>('dmy', 'mdy');
  /** How many cells have each trait, and the row of the first. */
  readonly traits = new Int32Array(TRAIT_COUNT);
  readonly traitRows = new Int32Array(TRAIT_COUNT);

  private counted: Int32Array | undefined;
  /** They are kept in the heap, which makes a call for a short run of cells cheap. */
  private forPlainNumbers: { found: Int32Array; powersOfTen: Float64Array } | undefined = undefined;

  /** `asked` is the type to read cells as that could be of several, or a whole spelling to try in place of their own. */
  constructor(
    readonly cells: Cells,
    private readonly asked?: ValueType | Spelling,
  ) {
    const { heap, count } = cells;
    this.kinds = heap.flags(count);
    this.values = heap.doubles(count);
    this.places = heap.flags(count);
    cells.forEachFilledRun((style, from, to) => {
      const reader = readerFor(style, asked);
      const { missing } = reader.spelling;
      if (missing) this.readAroundMissing(reader, missing, from, to);
      else this.read(reader, from, to);
      if (dateNumberFormat(reader.spelling)) this.turnIntoDates(reader.spelling, from, to);
    });
  }

  /** How many cells are of each kind. */
  get kindCounts(): Int32Array {
    if (this.counted) return this.counted;
    this.counted = new Int32Array(DURATION + 1);
    countFewValues(this.cells.heap, this.kinds, this.kinds.length, this.counted.length, this.counted);
    return this.counted;
  }

  /** For each cell, 1 if its kind passes a test. */
  flagsOfKinds(test: (kind: number) => boolean): Uint8Array {
    const { heap, count } = this.cells;
    let set = 0;
    for (let kind = 0; kind <= DURATION; kind++) if (test(kind)) set |= 1 << kind;
    const flags = heap.flags(count);
    flagInSet(heap, this.kinds, count, set, flags);
    return flags;
  }

  /** The rows whose numbers are LONG, among those whose kind passes a test. */
  longRows(test: (kind: number) => boolean): Int32Array {
    const { heap, count } = this.cells;
    const flags = this.flagsOfKinds(test);
    keepWhereEqual(heap, this.places, LONG, count, flags);
    return flaggedRows(heap, flags);
  }

  /** The first row from `from` on that is of a kind, or else `to`. */
  nextOfKind(kind: number, from = 0, to = this.kinds.length): number {
    return nextWithByte(this.cells.heap, this.kinds, kind, from, to);
  }

  /** The exact value of a cell that is a number, a code or a duration. */
  exact(row: number): Decimal {
    const places = this.places[row];
    if (places !== LONG) return { units: BigInt(Math.round(this.values[row] * POWERS_OF_TEN[places])), scale: places };
    return toDecimal(this.plain(row));
  }

  /** The digits of a cell that is a number or a code, as a program would write them. */
  plain(row: number): string {
    const { cells } = this;
    return readNumber(comparable(cells.text(row)), readerFor(cells.styleAt(row), this.asked).spelling)?.plain ?? '0';
  }

  /** Takes the details of the dates from a row on. */
  addDetails(from: number, nanos: Int32Array, zoneOffsets: Int32Array): void {
    const hasAny = (list: Int32Array): boolean => endOfRun(this.cells.heap, list, 0, 0, list.length) < list.length;
    if (hasAny(nanos)) (this.nanos ??= this.zeros()).set(nanos, from);
    if (hasAny(zoneOffsets)) (this.zoneOffsets ??= this.zeros()).set(zoneOffsets, from);
  }

  private read(reader: Reader, from: number, to: number): void {
    const { cells, kinds } = this;
    const { view } = cells.heap;
    const common = cached(reader.commonShapes, originAt(cells.origins, from), () => new CommonShapes());
    const tallies = common.read(this, from, to, (row) =>
      reader.shapes.shapeOf(view, cells.starts[row], cells.ends[row], cells, row),
    );
    for (const tally of tallies ?? []) this.addTally(tally, reader.spelling);
    if (!tallies) {
      kinds.fill(UNREAD, from, to);
      this.values.fill(0, from, to);
      this.places.fill(0, from, to);
    } else if (this.nextOfKind(UNREAD, from, to) === to) {
      return;
    }
    // Bare digits may be a date in such a column, and only their shape tells.
    const needsShapes = reader.spelling.type === 'date' && !dateNumberFormat(reader.spelling);
    if (needsShapes || this.readPlainNumbers(reader, from, to) > 0) this.readByShape(reader, from, to);
  }

  private addTally(tally: ShapeTally, { dateOrder }: Spelling): void {
    const { shape, count, firstRow, openRow } = tally;
    if (shape.trait !== NO_TRAIT) this.addTrait(shape.trait, firstRow, count);
    this.decimalVotes.add(shape.decimalProved, firstRow, count);
    if (shape.otherDate) this.orderVotes.add(dateOrder === 'mdy' ? 'mdy' : 'dmy', firstRow, tally.orderProofs);
    if (shape.otherDate && openRow >= 0) this.orderVotes.add('either', openRow);
    if (shape.date || shape.sign === 0) return;
    this.scale = Math.max(this.scale, shape.places);
    if (shape.unit !== 0) tally.fill((this.units ??= this.zeros()), shape.unit);
  }

  /** Returns how many cells it has left. */
  private readPlainNumbers({ spelling: { decimal, type }, quote }: Reader, from: number, to: number): number {
    const { cells, kinds, values, places } = this;
    const { heap, starts, ends } = cells;
    const { found, powersOfTen } = (this.forPlainNumbers ??= {
      found: heap.ints(STILL_UNREAD + 1),
      powersOfTen: heap.doublesOf(POWERS_OF_TEN),
    });
    found.fill(0);
    found[OPEN_ROW] = found[LOOK_ALIKE_ROW] = to;
    const codeKind = type === 'number' ? NUMBER : CODE;
    readPlainCells(
      heap,
      starts,
      ends,
      from,
      to,
      decimal.charCodeAt(0),
      quote,
      NUMBER,
      codeKind,
      powersOfTen,
      kinds,
      values,
      places,
      found,
    );
    this.scale = Math.max(this.scale, found[SCALE]);
    this.hasLongNumbers ||= found[LONG_COUNT] > 0;
    this.decimalVotes.add(decimal, from, found[MARK_PROOFS]);
    if (found[OPEN_ROW] < to) this.decimalVotes.add('either', found[OPEN_ROW]);
    if (found[LOOK_ALIKES] > 0) this.addTrait(LOOKS_LIKE_CODE, found[LOOK_ALIKE_ROW], found[LOOK_ALIKES]);
    for (let row = from; found[UNROUNDED] > 0 && row < to; row++)
      if (Number.isNaN(values[row])) values[row] = Number(cells.text(row).replace(decimal, '.')) + 0;
    return found[STILL_UNREAD];
  }

  /** The user's stand-ins are passed over, so that they have no vote. */
  private readAroundMissing(reader: Reader, missing: readonly string[], from: number, to: number): void {
    const { cells, kinds, values, places } = this;
    const listed = cached(dictionaries, missing, () => new Dictionary());
    if (listed.size === 0) listed.encode(Cells.ofTexts(cells.heap, missing));
    const codes = cached(listedCodes, this, () => new Map<Dictionary, Int32Array>());
    const found = cached(codes, listed, () => listed.lookUp(comparableCells(cells)));
    for (let start = from, row = from; row <= to; row++) {
      if (row < to && found[row] === UNKNOWN) continue;
      if (row > start) this.read(reader, start, row);
      start = row + 1;
    }
    const numbers = missingNumbers(missing);
    for (let row = from; row < to; row++) {
      if (found[row] === UNKNOWN && !(isCodeOrNumber(kinds[row]) && numbers.includes(values[row]))) continue;
      kinds[row] = MISSING;
      values[row] = places[row] = 0;
      if (this.units) this.units[row] = 0;
    }
  }

  private turnIntoDates(spelling: Spelling, from: number, to: number): void {
    const { kinds, values, places } = this;
    const format = dateNumberFormat(spelling)!;
    for (let row = from; row < to; row++) {
      const time = isCodeOrNumber(kinds[row]) ? dateOfNumber(values[row], format) : NaN;
      if (Number.isNaN(time)) continue;
      kinds[row] = DATE;
      values[row] = time;
      places[row] = 0;
    }
  }

  private readByShape({ shapes, spelling }: Reader, from: number, to: number): void {
    const { kinds, values, cells } = this;
    const { starts, ends } = cells;
    const { bytes, view } = cells.heap;
    const isMonthFirst = spelling.dateOrder === 'mdy';
    for (let row = from; row < to; row++) {
      if (kinds[row] !== UNREAD && (row = this.nextOfKind(UNREAD, row, to)) === to) break;
      const start = starts[row];
      const end = ends[row];
      if (shapes.prose?.has(cells.heap, start, end)) {
        kinds[row] = TEXT;
        continue;
      }
      const shape = end - start > LONGEST_SHAPE ? undefined : shapes.shapeOf(view, start, end, cells, row);
      if (shape === undefined || shape.needsText) {
        this.readText(row, spelling);
        continue;
      }
      if (shape.trait !== NO_TRAIT) this.addTrait(shape.trait, row);
      if (shape.decimalProved !== undefined) this.decimalVotes.add(shape.decimalProved, row);
      if (shape.date !== undefined && this.readDate(row, shape, shape.date, bytes, start, isMonthFirst)) continue;
      if (shape.duration !== undefined && this.setDuration(row, shape.duration.read(bytes, start), shape.duration))
        continue;
      kinds[row] = shape.kind;
      if (shape.sign === 0) continue;
      let units = 0;
      for (let at = start; at < end; at++) if ((bytes[at] - 0x30) >>> 0 <= 9) units = units * 10 + (bytes[at] & 15);
      values[row] = (shape.sign * units) / POWERS_OF_TEN[shape.places] + 0;
      this.places[row] = shape.places;
      if (shape.places > this.scale) this.scale = shape.places;
      if (shape.unit !== 0) (this.units ??= this.zeros())[row] = shape.unit;
    }
  }

  /** Returns false if there is no such date. */
  private readDate(
    row: number,
    { otherDate }: CellShape,
    layout: DateLayout,
    bytes: Uint8Array,
    start: number,
    isMonthFirst: boolean,
  ): boolean {
    const time = layout.read(bytes, start);
    if (otherDate !== undefined) {
      const other = otherDate.read(bytes, start);
      this.orderVotes.add(isMonthFirst ? orderOfReadings(other, time) : orderOfReadings(time, other), row);
    }
    if (time !== time) {
      this.kinds[row] = MISSING;
      return isZeroDate(bytes, start, this.cells.ends[row]);
    }
    this.kinds[row] = DATE;
    this.values[row] = time;
    if (layout.hasDetails)
      this.setDetails(row, layout.nanosBeyond(bytes, start, time), layout.zoneMinutes(bytes, start));
    return true;
  }

  private setDetails(row: number, nanos: number, zoneOffset: number): void {
    if (nanos !== 0) (this.nanos ??= this.zeros())[row] = nanos;
    if (zoneOffset !== 0) (this.zoneOffsets ??= this.zeros())[row] = zoneOffset;
  }

  /** Returns false for NaN. */
  private setDuration(row: number, length: number, { places }: { places: number }): boolean {
    if (length !== length) return false;
    this.kinds[row] = DURATION;
    this.values[row] = length;
    this.places[row] = places;
    if (places > this.scale) this.scale = places;
    return true;
  }

  private addTrait(trait: number, row: number, count = 1): void {
    if (this.traits[trait] === 0 || row < this.traitRows[trait]) this.traitRows[trait] = row;
    this.traits[trait] += count;
  }

  private zeros(): Int32Array {
    return this.cells.heap.ints(this.cells.count).fill(0);
  }

  private readText(row: number, spelling: Spelling): void {
    const written = this.cells.text(row);
    const text = comparable(written);
    const { kind, value, nanos, zoneOffset, forms } = readValue(written, spelling);
    this.kinds[row] = kind;
    this.values[row] = value;
    this.setDetails(row, nanos, zoneOffset);
    if (forms.trait !== NO_TRAIT) this.addTrait(forms.trait, row);
    this.decimalVotes.add(decimalEvidence(text, spelling.type), row);
    if (forms.date?.open && spelling.dateOrder !== 'ymd')
      this.orderVotes.add(orderProved(forms.date.open, asBytes(text), 0), row);
    if (kind === DURATION) this.setDuration(row, value, forms.duration!.layout);
    if (!isCodeOrNumber(kind)) return;
    const { plain, unit } = forms.number!;
    const [, fraction = '', exponent = '0'] = /(?:\.(\d+))?(?:e(.*))?$/i.exec(plain)!;
    const places = Math.max(0, fraction.length - Number(exponent));
    const isLong = isLongNumber(plain) || places > 15 || Math.abs(value) * 10 ** places >= 1e15;
    this.places[row] = isLong ? LONG : places;
    this.hasLongNumbers ||= isLong;
    this.scale = Math.max(this.scale, places);
    if (unit !== '') (this.units ??= this.zeros())[row] = unitNumber(unit);
  }
}

/** How the cells of one style are read when one type is asked of them. */
interface Reader {
  spelling: Spelling;
  shapes: KnownShapes;
  /** By origin, since each column has its own. */
  commonShapes: Map<number, CommonShapes>;
  /** The byte that may stand around a plain number, or -1. */
  quote: number;
}

const readers = new WeakMap<Style, Map<ValueType | Spelling | undefined, Reader>>();
const dictionaries = new WeakMap<readonly string[], Dictionary>();
const listedCodes = new WeakMap<Values, Map<Dictionary, Int32Array>>();

function readerFor(style: Style, asked: ValueType | Spelling | undefined): Reader {
  return cached(
    cached(readers, style, () => new Map<ValueType | Spelling | undefined, Reader>()),
    asked,
    () => {
      const { dialect, isStray } = style;
      const spelling = typeof asked === 'object' ? asked : askedOf(style.spelling, asked);
      const quote = dialect.quoting === 'none' || isStray || dialect.quote > '\x7f' ? -1 : dialect.quote.charCodeAt(0);
      return { spelling, shapes: new KnownShapes(spelling), commonShapes: new Map(), quote };
    },
  );
}

/** The spelling in which a column's cells are read by a step that asks for a type. */
export function askedOf(spelling: Spelling, asked: ColumnType | undefined): Spelling {
  return (asked === 'date' || asked === 'duration') && asked !== spelling.type
    ? { ...spelling, type: asked }
    : spelling;
}

export const valuesOf = oncePerCells((cells: Cells) => new Values(cells));

const valuesAsked = {
  date: oncePerCells((cells: Cells) => new Values(cells, 'date')),
  duration: oncePerCells((cells: Cells) => new Values(cells, 'duration')),
};

/** The values for a step that asks for a type: 20240115 is then a date, and 12:30 a duration. */
export function valuesAs(cells: Cells, type: ValueType): Values {
  const values = valuesOf(cells);
  return type === 'number' || countNonValues(values, type) === 0 ? values : valuesAsked[type](cells);
}

/** How many filled cells are neither of a type nor stand-ins. A code counts as a number. */
export function countNonValues({ kinds, kindCounts: counts }: Values, type: ValueType): number {
  const fitting = counts[KIND_OF[type]] + (type === 'number' ? counts[CODE] : 0);
  return kinds.length - counts[EMPTY] - counts[MISSING] - fitting;
}

/** For each cell, 1 if it is filled but neither of a type nor a stand-in. */
export function misfitFlags(cells: Cells, type: ValueType): Uint8Array {
  return valuesAs(cells, type).flagsOfKinds((kind) => isMisfitKind(kind, type));
}

/** For each cell, 1 if it is filled and, in a typed column, no stand-in. */
export function filledValueFlags(cells: Cells, type: ColumnType): Uint8Array {
  if (type === 'text') return filledFlags(cells);
  return valuesOf(cells).flagsOfKinds((kind) => kind !== EMPTY && kind !== MISSING);
}
