import { comparableCells, stringsOf } from '../batch/texts';
import type { Execution } from '../execute/execution';
import { looseName } from '../table/findColumn';
import { withSample } from '../table/sample';
import type { Table } from '../table/table';

export interface KeySuggestion {
  left: number;
  right: number;
  /** The share of sampled values that the other column has too. */
  overlap: number;
}

const MOST_COLUMNS = 40;
const CELLS_SAMPLED = 200_000;
const MOST_SUGGESTIONS = 5;
const LEAST_SCORE = 0.15;

/** Pairs of columns that could be the key, best first: by shared values, alike names and how unique they are. */
export function suggestKeys(run: Execution, left: Table, right: Table): KeySuggestion[] {
  const [lefts, rights] = [left, right].map((table) => {
    const columns = [...table.columns.keys()].slice(0, MOST_COLUMNS);
    const size = { rows: Math.floor(CELLS_SAMPLED / columns.length), partitions: 100 };
    return withSample(run, table.stage, size, (batch) =>
      columns.map((column) => summary(stringsOf(comparableCells(batch.cells(column))))),
    );
  });
  const scored = lefts.flatMap((a, l) =>
    rights.map((b, r) => {
      const [small, large] = a.values.size < b.values.size ? [a.values, b.values] : [b.values, a.values];
      let shared = 0;
      let tried = 0;
      for (const value of small) {
        if (tried === 500) break;
        tried++;
        if (large.has(value)) shared++;
      }
      const overlap = tried === 0 ? 0 : shared / tried;
      const likeness = left.hasHeader && right.hasHeader ? nameLikeness(left.nameOf(l), right.nameOf(r)) : 0;
      const uniqueness = Math.max(a.uniqueness, b.uniqueness);
      return { left: l, right: r, overlap, score: (overlap + likeness) * (0.2 + uniqueness) };
    }),
  );
  const hasAnyOverlap = scored.some(({ overlap, score }) => overlap > 0 && score > LEAST_SCORE);
  return scored
    .filter(({ overlap, score }) => score > LEAST_SCORE && (overlap > 0 || !hasAnyOverlap))
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ left, right, overlap }) => ({ left, right, overlap }));
}

function summary(texts: string[]): { values: Set<string>; uniqueness: number } {
  const values = new Set(texts);
  values.delete('');
  return { values, uniqueness: values.size / Math.max(1, texts.length) };
}

function nameLikeness(first: string, second: string): number {
  const [a, b] = [first, second].map((name) => looseName(name).replace(/[^\p{L}\p{N}]/gu, ''));
  if (a === '' || b === '') return 0;
  return a === b ? 1 : a.includes(b) || b.includes(a) ? 0.5 : 0;
}
