export type InTurn = <T>(work: () => Promise<T>) => Promise<T>;

/** Gives a function that runs each piece of work after those before it have ended, well or not. */
export function turns(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const done = last.then(work);
    last = done.catch(() => undefined);
    return done;
  };
}
