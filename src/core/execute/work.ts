/**
 * Work that may have to wait. It is a generator and not an async function so that the library's synchronous methods
 * can run the very same code: without threads, nothing is ever waited for.
 */
export type Work<T> = Generator<Promise<unknown>, T, unknown>;

export function* waitFor<T>(promise: Promise<T>): Work<T> {
  return (yield promise) as T;
}

export async function runAsync<T>(work: Work<T>): Promise<T> {
  let step = work.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => work.next(value),
      (error: unknown) => work.throw(error),
    );
  }
  return step.value;
}

export function runSync<T>(work: Work<T>): T {
  const step = work.next();
  if (!step.done) throw new Error('Work that has to wait was run synchronously.');
  return step.value;
}
