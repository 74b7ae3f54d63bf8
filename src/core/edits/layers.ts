import { cached } from '../arrays';
import { matcherFor, type Matcher, type Search } from '../text/search';
import type { IdRanges } from './edit';
import { isInRanges } from './idRanges';

/** A change to many cells, worked out only for those that are looked at. */
export type Rule = { rows: IdRanges } & ({ text: string } | { search: Search; replacement: string });

/** The changes to one column are a list of layers: new texts by row id, or rules. They are plain data. */
export type Layer = Map<number, string> | Rule;

const matchers = new WeakMap<Search, Matcher>();

export function touches(layers: readonly Layer[], row: number): boolean {
  for (const layer of layers) if (layer instanceof Map ? layer.has(row) : isInRanges(layer.rows, row)) return true;
  return false;
}

export function editedText(layers: readonly Layer[], row: number, unedited: string): string {
  let text = unedited;
  for (const layer of layers) {
    if (layer instanceof Map) text = layer.get(row) ?? text;
    else if (isInRanges(layer.rows, row))
      text =
        'text' in layer
          ? layer.text
          : cached(matchers, layer.search, () => matcherFor(layer.search)).replace(text, layer.replacement);
  }
  return text;
}
