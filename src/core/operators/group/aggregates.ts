export const aggregateFunctions = [
  'count',
  'distinct',
  'sum',
  'mean',
  'median',
  'min',
  'max',
  'first',
  'last',
  'gcd',
] as const;
export type AggregateFunction = (typeof aggregateFunctions)[number];

export function aggregateName(fn: AggregateFunction, column: string | undefined): string {
  return column === undefined ? fn : fn === 'distinct' ? `distinct ${column}` : `${fn} of ${column}`;
}
