#!/usr/bin/env node
// Compiling the runner takes as long as a small job does, so the build leaves V8's bytecode for it beside its source.
import { runnerScript, savedBytecode, startRunner } from './bytecode';

startRunner(runnerScript(__dirname, savedBytecode(__dirname)), require, __dirname);
