import assert from 'node:assert/strict';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { NeedsWholeFile } from '../../src/core/errors';
import { bytesSource } from '../../src/core/format/read/byteSource';
import { openSource } from '../../src/core/format/read/opening';
import { scanParts } from '../../src/core/format/read/scanParts';
import { ScanThread } from '../../src/node/scanThread';
import { utf16 } from '../support/core';
import { root, scratch } from '../support/files';

const ROWS = `k,v\r\n${'é,"a\r\n""b"", c"\r\n東,2\n'.repeat(40)}`;
const settings = { blockBytes: 37, fast: true };

async function described(parts) {
  const all = [];
  for await (const { block, ...rest } of parts) {
    const { bytes, starts, firstCells, cellEnds, width, strays } = block;
    all.push({ ...rest, width, strays, index: [starts, firstCells, cellEnds].join(' '), bytes: Buffer.from(bytes) });
  }
  return all;
}

describe('scanning on a second thread', () => {
  const files = scratch();
  const opened = (content) => openSource(bytesSource(Buffer.from(content), 'a.csv'), {});

  async function onThread(content, { script = 'scan.js', readAgain = content } = {}) {
    const descriptor = openSync(files.write('a.csv', content));
    const thread = new ScanThread({ descriptor, name: 'a.csv', options: {}, settings }, join(root, 'dist', script));
    try {
      return await described(thread.parts((await opened(readAgain)).source));
    } finally {
      await thread.stop();
      closeSync(descriptor);
    }
  }

  const contents = {
    'block edges inside quotes, line ends and characters': ROWS,
    'faults of every kind': Buffer.concat([Buffer.from(`${ROWS}\n"x"y,1\nshort\n1,`), Buffer.of(0xff, 0, 10)]),
    'a long record': `${ROWS}x,${'y'.repeat(70_000)}\n${ROWS}`,
    'UTF-16': utf16(ROWS),
  };
  for (const [what, content] of Object.entries(contents)) {
    it(`gives the blocks that this thread would, with ${what}`, async () => {
      const expected = await described(scanParts(await opened(content), settings));
      assert.ok(expected.length > 20);
      assert.deepEqual(await onThread(content), expected);
    });
  }

  it('gives up if the thread fails, or the file gets shorter', async () => {
    await assert.rejects(onThread(ROWS, { script: 'missing.js' }), NeedsWholeFile);
    await assert.rejects(onThread(ROWS, { readAgain: ROWS.slice(0, 200) }), NeedsWholeFile);
  });
});
