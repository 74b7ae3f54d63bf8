import type { Executor } from '../core/execute/executor';
import { nodeExecutor } from '../node/executor';
import { removeAbandonedScratch, ScratchFolder } from '../node/scratchFolder';

let inMemory: Executor | undefined;
const folders = new Set<ScratchFolder>();
const finalizer = new FinalizationRegistry(removeFolder);

/** For synchronous methods. It has one thread and no scratch files, so the garbage collector frees all that it makes. */
export function memoryExecutor(): Executor {
  return (inMemory ??= nodeExecutor({}));
}

function removeFolder(folder: ScratchFolder): void {
  folder.removeAll();
  folders.delete(folder);
  if (folders.size === 0) process.off('exit', removeFolders);
}

function removeFolders(): void {
  folders.forEach(removeFolder);
}

/** An executor with threads and scratch files. The files go on `dispose`, with the executor, or when the process ends. */
export async function diskExecutor(
  memoryMegabytes?: number,
): Promise<{ executor: Executor; dispose(): Promise<void> }> {
  await removeAbandonedScratch();
  const scratch = new ScratchFolder();
  if (folders.size === 0) process.once('exit', removeFolders);
  folders.add(scratch);
  const executor = nodeExecutor({ memoryMegabytes, scratch });
  finalizer.register(executor, scratch);
  return { executor, dispose: () => executor.pool.stop().then(() => removeFolder(scratch)) };
}
