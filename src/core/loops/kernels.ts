import binary from './primitives.as';

interface KernelHeap {
  kernel<Functions>(binary: Uint8Array<ArrayBuffer>): Functions | undefined;
}

/** The functions of all `.as` and `.loops.ts` files, on a heap until it next grows. Undefined without WebAssembly. */
export function kernelsOn<Functions>(heap: KernelHeap): Functions | undefined {
  return heap.kernel<Functions>(binary);
}
