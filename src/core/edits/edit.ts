// Edits are plain data, kept in backups: add to these shapes, but never change one.
// A row's id is its number in the unedited table, from 0; added rows take the next ids, in the order they were added.
// Columns have ids in the same way. Ids never change and are never reused, so an edit means the same in any view.
import type { Search } from '../text/search';

/** Ascending ids, as pairs of a first id and the id after the last. */
export type IdRanges = number[];

export type Edit =
  | { op: 'set'; rows: number[]; columns: number[]; values: string[][] }
  | { op: 'fill'; rows: IdRanges; columns: number[]; text: string }
  | { op: 'replace'; rows: IdRanges; columns: number[]; search: Search; replacement: string }
  /** Without an anchor, the rows go to the end. */
  | { op: 'insertRows'; anchor?: number; side: 'before' | 'after'; count: number }
  /** The copies follow the last of the rows. */
  | { op: 'duplicateRows'; rows: number[] }
  | { op: 'deleteRows'; rows: IdRanges }
  /** `at` is a position among the columns as they then are. */
  | { op: 'insertColumn'; at: number; name: string }
  | { op: 'renameColumn'; column: number; name: string }
  | { op: 'deleteColumns'; columns: number[] };

export interface EditHistory {
  /** Stands for the whole list in caches. */
  revision: string;
  list: Edit[];
}

export function changesColumns({ op }: Edit): boolean {
  return op === 'insertColumn' || op === 'renameColumn' || op === 'deleteColumns';
}
