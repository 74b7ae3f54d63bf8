import type { Model } from '../model/model';
import type { Bounds, Cell } from '../model/selection';
import type { CellMark, Tile } from '../../engine/grid/types';

const TILE_ROWS = 64;
const TILE_COLUMNS = 24;
/** Bounds the page's memory, whatever the size of the file. */
const MOST_TILES = 48;
/** Few enough that dragging the scroll bar never builds a queue of tiles that are long out of view. */
const MOST_REQUESTS = 2;

export interface CellContent {
  text: string;
  rowNumber: number;
  mark?: CellMark;
  matches?: [number, number][];
  /** False while a newer value is on its way. */
  current: boolean;
}

interface Entry extends Tile {
  generation: number;
  width: number;
}

const keyOf = ({ row, place }: Cell): string => `${Math.floor(row / TILE_ROWS)}:${Math.floor(place / TILE_COLUMNS)}`;

/** Fetches the cells near the viewport. An outdated tile is shown until its successor arrives, so nothing flickers. */
export class Tiles {
  private readonly entries = new Map<string, Entry>();
  private readonly requested = new Set<string>();
  private readonly failed = new Set<string>();
  /** Typed values that the extension has not confirmed yet. */
  private readonly typed = new Map<string, { text: string; untilGeneration: number }>();
  private generation = 0;
  private wanted: Bounds = { top: 0, bottom: -1, left: 0, right: -1 };
  private frozenCount = 0;

  constructor(
    private readonly model: Model,
    private readonly onArrival: () => void,
  ) {}

  get(cell: Cell): CellContent | undefined {
    const entry = this.entries.get(keyOf(cell));
    const row = cell.row % TILE_ROWS;
    if (!entry || row >= entry.rowNumbers.length || cell.place % TILE_COLUMNS >= entry.width) return undefined;
    const index = row * entry.width + (cell.place % TILE_COLUMNS);
    const rowNumber = entry.rowNumbers[row];
    const typed = this.typed.get(`${cell.row}:${cell.place}`);
    if (typed && entry.generation < typed.untilGeneration) return { text: typed.text, rowNumber, current: false };
    const current = entry.generation === this.generation;
    return { text: entry.cells[index], rowNumber, mark: entry.marks[index], matches: entry.matches[index], current };
  }

  /** Shows `text` in a cell at once, until the tiles that follow `edit` tell what is really there. */
  showTyped(cell: Cell, text: string, edit: Promise<boolean>): void {
    const typed = { text, untilGeneration: Infinity };
    this.typed.set(`${cell.row}:${cell.place}`, typed);
    this.onArrival();
    void edit.then((made) => {
      typed.untilGeneration = made ? this.generation : 0;
      this.onArrival();
    });
  }

  outdate(): void {
    this.generation++;
    this.failed.clear();
  }

  clear(): void {
    this.outdate();
    this.entries.clear();
    this.typed.clear();
  }

  want(visible: Bounds, frozenCount: number): void {
    this.wanted = visible;
    this.frozenCount = frozenCount;
    this.requestMissing();
  }

  private requestMissing(): void {
    const { top, bottom, left, right } = this.wanted;
    const places = [...steps(left, right, TILE_COLUMNS), ...steps(0, this.frozenCount - 1, TILE_COLUMNS)];
    const rows = [...steps(top, bottom, TILE_ROWS), ...steps(top - TILE_ROWS, bottom + TILE_ROWS, TILE_ROWS)];
    for (const row of rows.filter((each) => each >= 0 && each < this.model.rowCount)) {
      for (const place of places) {
        const key = keyOf({ row, place });
        const entry = this.entries.get(key);
        // A Map keeps its keys in the order they were set, which makes the first one the longest unused.
        if (entry && this.entries.delete(key)) this.entries.set(key, entry);
        const isSettled = entry?.generation === this.generation || this.requested.has(key) || this.failed.has(key);
        if (!isSettled && this.requested.size < MOST_REQUESTS) void this.request({ row, place }, key);
      }
    }
  }

  private async request({ row, place }: Cell, key: string): Promise<void> {
    const { model, generation } = this;
    const columns = model.shown.slice(place, place + TILE_COLUMNS);
    this.requested.add(key);
    try {
      const tile = await model.host.tile({ firstRow: row, rowCount: TILE_ROWS, columns }, model.search);
      if (generation === this.generation) this.entries.set(key, { ...tile, generation, width: columns.length });
    } catch {
      // The extension reports the cause in its next state, which also brings another try.
      if (generation === this.generation) this.failed.add(key);
    }
    this.requested.delete(key);
    for (const oldest of [...this.entries.keys()].slice(0, -MOST_TILES)) this.entries.delete(oldest);
    this.requestMissing();
    this.onArrival();
  }
}

/** The multiples of `size` that start the pieces which cover `from` to `to`. */
function steps(from: number, to: number, size: number): number[] {
  const starts = [];
  for (let start = Math.floor(from / size) * size; start <= to; start += size) starts.push(start);
  return starts;
}
