// Executors on which tiny tables take the paths of large ones.
import { ScratchFolder } from '../../src/node/scratchFolder';
import { executorWith } from './core';

const KB = 1 / 1024;

/** By name, for the tests of the enclosing suite. */
export function strainedExecutors() {
  const folders = [];
  const scratch = () => folders[folders.push(new ScratchFolder()) - 1];
  const executors = {
    'tiny partitions': executorWith({ partitionBytes: 48, kernelsFromBytes: 0 }),
    guesses: executorWith({ partitionBytes: 200, largeBytes: 0, kernelsFromBytes: Infinity }),
    'tiny memory': executorWith({ partitionBytes: 150, largeBytes: 0, memoryMegabytes: 6 * KB, scratch: scratch() }),
    threads: executorWith({
      ...{ partitionBytes: 300, largeBytes: 0, kernelsFromBytes: 0 },
      ...{ memoryMegabytes: 512, cores: 2, staysResponsive: true, scratch: scratch() },
    }),
  };
  after(async () => {
    for (const { pool } of Object.values(executors)) await pool.stop();
    for (const folder of folders) folder.removeAll();
  });
  return executors;
}
