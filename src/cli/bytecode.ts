// What the build and the runner's start have to agree on.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type { MessagePort } from 'node:worker_threads';

/** Bytecode is good only for the V8 that made it. Any other finds no file, and compiles the source. */
export function bytecodePath(folder: string): string {
  return join(folder, `runner-${process.platform}-${process.arch}-${process.versions.v8}.bytecode`);
}

export function savedBytecode(folder: string): Buffer | undefined {
  const path = bytecodePath(folder);
  return existsSync(path) ? readFileSync(path) : undefined;
}

/** The build writes the runner in ASCII, as a function of `require`, its folder, and in a pool's thread its port. */
export function runnerScript(folder: string, bytecode?: Buffer): Script {
  const filename = join(folder, 'runner.js');
  return new Script(readFileSync(filename, 'latin1'), { filename, cachedData: bytecode });
}

export function startRunner(script: Script, load: NodeJS.Require, folder: string, poolPort?: MessagePort): void {
  (script.runInThisContext() as (...parameters: unknown[]) => void)(load, folder, poolPort);
}
