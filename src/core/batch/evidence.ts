import type { Votes } from '../values/votes';
import type { Cells } from './cells';
import { rowsOfUnits, UNITS_KEPT } from './mixedUnits';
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
  /** The first cell of each kind. */
  examples: Array<string | undefined>;
  /** How many cells have each trait, and the first that has it. */
  traits: number[];
  traitExamples: Array<string | undefined>;
  hasFraction: boolean;
  /** The most decimal places that a number is written with. */
  places: number;
  /** The units of its numbers, as far as it takes to tell whether there are several. */
  units: number[];
  /** For a decimal point, and for a comma. */
  decimal: VoteCount;
  /** For the day first, and for the month. */
  dateOrder: VoteCount;
}

const LONGEST_EXAMPLE = 100;

export function evidenceOf(cells: Cells): Evidence {
  const values = valuesOf(cells);
  const { kindCounts, traits, traitRows, scale, decimalVotes, orderVotes } = values;
  const example = (row: number): string => cells.text(row).trim().slice(0, LONGEST_EXAMPLE);
  const counted = ({ forFirst, forSecond, openRow }: Votes<string>): VoteCount => ({
    counts: [forFirst, forSecond],
    example: openRow < 0 ? undefined : example(openRow),
  });
  return {
    kinds: [...kindCounts],
    examples: Array.from(kindCounts, (count, kind) => (count > 0 ? example(values.nextOfKind(kind)) : undefined)),
    traits: [...traits],
    traitExamples: Array.from(traits, (count, trait) => (count > 0 ? example(traitRows[trait]) : undefined)),
    hasFraction: scale > 0,
    places: scale,
    units: rowsOfUnits(values).map((row) => values.units?.[row] ?? 0),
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
    examples: a.examples.map((example, kind) => example ?? b.examples[kind]),
    traits: a.traits.map((count, trait) => count + b.traits[trait]),
    traitExamples: a.traitExamples.map((example, trait) => example ?? b.traitExamples[trait]),
    hasFraction: a.hasFraction || b.hasFraction,
    places: Math.max(a.places, b.places),
    units: [...new Set([...a.units, ...b.units])].slice(0, UNITS_KEPT),
    decimal: votes(a.decimal, b.decimal),
    dateOrder: votes(a.dateOrder, b.dateOrder),
  }));
}
