/** The build compiles WebAssembly text to its binary. */
declare module '*.wat' {
  const binary: Uint8Array<ArrayBuffer>;
  export default binary;
}

/** The build compiles all loops, with these primitives, to one binary. */
declare module '*.as' {
  const binary: Uint8Array<ArrayBuffer>;
  export default binary;
}
