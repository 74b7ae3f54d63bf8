import assert from 'node:assert/strict';
import { Pool } from '../../../src/core/execute/pool';

describe('the pool of threads', () => {
  it('keeps the process alive for a thread that becomes ready while it is being stopped', async () => {
    let keepsAlive;
    const startThread = (onMessage) => ({
      setBusy: (isBusy) => (keepsAlive = isBusy),
      // Node's own does the same: it holds the process, and still delivers messages that are on their way.
      async terminate() {
        keepsAlive = true;
        onMessage('ready');
      },
    });
    const pool = new Pool({ startThread }, 1);
    pool.start();
    await pool.stop();
    assert.equal(keepsAlive, true);
  });
});
