import type { Votes } from '../values/votes';
import type { Cells } from './cells';
import { valuesOf } from './values';

/** The votes for each of two spellings, and a cell that could be either. */
export interface VoteCount {
  counts: [number, number];
  example?: string;
}

/** What some cells show about their column's type and spelling. */
export interface Evidence {
  /** How many cells are of each kind. */
  kinds: number[];
  hasFraction: boolean;
  /** For a decimal point, and for a comma. */
  decimal: VoteCount;
  /** For the day first, and for the month. */
  dateOrder: VoteCount;
}

export function evidenceOf(cells: Cells): Evidence {
  const { kindCounts, scale, decimalVotes, orderVotes } = valuesOf(cells);
  const counted = ({ forFirst, forSecond, openRow }: Votes<string>): VoteCount => ({
    counts: [forFirst, forSecond],
    example: openRow < 0 ? undefined : cells.text(openRow).trim(),
  });
  return {
    kinds: [...kindCounts],
    hasFraction: scale > 0,
    decimal: counted(decimalVotes),
    dateOrder: counted(orderVotes),
  };
}

/** `parts` are in the order of their rows, and there is at least one. */
export function combinedEvidence(parts: readonly Evidence[]): Evidence {
  const votes = (a: VoteCount, b: VoteCount): VoteCount => ({
    counts: [a.counts[0] + b.counts[0], a.counts[1] + b.counts[1]],
    example: a.example ?? b.example,
  });
  return parts.reduce((a, b) => ({
    kinds: a.kinds.map((count, kind) => count + b.kinds[kind]),
    hasFraction: a.hasFraction || b.hasFraction,
    decimal: votes(a.decimal, b.decimal),
    dateOrder: votes(a.dateOrder, b.dateOrder),
  }));
}
