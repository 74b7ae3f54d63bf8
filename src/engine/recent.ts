import { LRUCache } from 'lru-cache';
import { cached } from '../core/arrays';

/** Keeps the last few things that were worked out for an object, and no longer than the object itself. */
export class Recent<Value extends object> {
  private readonly owners = new WeakMap<object, LRUCache<string, Value>>();

  constructor(private readonly most: number) {}

  get(owner: object, key: string, make: () => Value): Value {
    return cached<string, Value>(
      cached(this.owners, owner, () => new LRUCache<string, Value>({ max: this.most })),
      key,
      make,
    );
  }
}
