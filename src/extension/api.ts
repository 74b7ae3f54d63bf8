import { createRequire } from 'node:module';
import type * as library from '../library';

export type Api = typeof library;

/** The library, for other extensions. Its bundle is loaded when they first touch it. */
export function lazyApi(libraryPath: string): Api {
  const loaded = (): Api => createRequire(libraryPath)(libraryPath) as Api;
  return new Proxy({} as Api, {
    // Awaiting the result of activate() asks for "then", which is no use of the library.
    get: (_, key) => (key === 'then' ? undefined : loaded()[key as keyof Api]),
    has: (_, key) => key in loaded(),
    ownKeys: () => Object.keys(loaded()),
    getOwnPropertyDescriptor: (_, key) =>
      key in loaded() ? { value: loaded()[key as keyof Api], enumerable: true, configurable: true } : undefined,
  });
}
