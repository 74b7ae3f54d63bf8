import { looseName } from './findColumn';

/** Gives each name back, or with _2, _3 and so on if it is taken. */
export function nameDispenser(taken: Iterable<string> = []): (name: string) => string {
  const used = new Set(taken);
  return (name) => {
    let free = name;
    for (let number = 2; used.has(free); number++) free = `${name}_${number}`;
    used.add(free);
    return free;
  };
}

/**
 * For each of `names`, the position in `others` that has it, or -1.
 * Exact names are paired first, and a repeated name pairs in order.
 */
export function pairByName(names: readonly string[], others: readonly string[]): number[] {
  const positions = names.map(() => -1);
  const taken = new Set<number>();
  for (const normal of [String, looseName]) {
    const free = new Map<string, number[]>();
    others.forEach(
      (name, index) => taken.has(index) || free.set(normal(name), [...(free.get(normal(name)) ?? []), index]),
    );
    names.forEach((name, i) => {
      if (positions[i] < 0) taken.add((positions[i] = free.get(normal(name))?.shift() ?? -1));
    });
  }
  return positions;
}
