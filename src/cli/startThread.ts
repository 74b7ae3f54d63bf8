// A thread of the runner's pool. It runs the runner's own bundle, for the sake of its bytecode.
import { parentPort } from 'node:worker_threads';
import { runnerScript, savedBytecode, startRunner } from './bytecode';

startRunner(runnerScript(__dirname, savedBytecode(__dirname)), require, __dirname, parentPort ?? undefined);
