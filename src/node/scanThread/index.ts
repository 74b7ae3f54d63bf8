import { on } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { NeedsWholeFile } from '../../core/errors';
import { fill, type ByteSource } from '../../core/format/read/byteSource';
import type { ScannedPart } from '../../core/format/read/scanParts';
import { Recycler } from '../../core/format/scan/memory';
import { unpack, type Handover, type ScanOrder } from './handover';

/** Scans a file on another core, a few blocks ahead of whoever works on them. */
export class ScanThread {
  private readonly taken = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly messages: AsyncIterator<unknown[]>;

  constructor(order: Omit<ScanOrder, 'taken'>, script = join(__dirname, 'scan.js')) {
    const workerData: ScanOrder = { ...order, taken: this.taken };
    this.worker = new Worker(script, { workerData, execArgv: [] });
    this.messages = on(this.worker, 'message', { close: ['exit'] });
  }

  /** `source` is the same file, from its start. */
  async *parts(source: ByteSource): AsyncGenerator<ScannedPart> {
    const memory = new Recycler();
    for (let isLast = false; !isLast;) {
      const message = await this.messages.next().catch(() => undefined);
      // If the fault lay in the file, reading it whole puts that in words.
      if (!message || message.done) throw new NeedsWholeFile();
      memory.nextPiece();
      const part = unpack(message.value[0] as Handover, memory);
      Atomics.add(this.taken, 0, 1);
      Atomics.notify(this.taken, 0);
      if ((await fill(source, part.block.bytes)) < part.block.bytes.length) throw new NeedsWholeFile();
      ({ isLast } = part);
      yield part;
    }
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
