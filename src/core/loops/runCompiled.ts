// The build puts a call of `runCompiled` at the top of each loop; see scripts/loops.js.
import type { LoopArgument, ListSpace } from './listSpace';
import binary from './primitives.as';

type CompiledLoops = Record<string, (heap: number, ...numbers: number[]) => number | undefined>;

interface KernelHeap {
  readonly lists: ListSpace;
  kernel<Functions>(binary: Uint8Array<ArrayBuffer>): Functions | undefined;
}

/** The functions of the `.as` files, working on a heap until it next grows. Undefined without WebAssembly. */
export function kernelsOn<Functions>(heap: KernelHeap): Functions | undefined {
  return heap.kernel<Functions>(binary);
}

/** Runs a loop in WebAssembly, and returns its result. It returns null if the loop has to run as JavaScript. */
export function runCompiled(heap: KernelHeap, name: string, values: LoopArgument[]): number | undefined | null {
  const loops = kernelsOn<CompiledLoops>(heap);
  return loops ? heap.lists.withAddresses(values, (numbers) => loops[name](0, ...numbers)) : null;
}
