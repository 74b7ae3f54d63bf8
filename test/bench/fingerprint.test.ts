import assert from 'node:assert/strict';
import { scratch } from '../support/files';
import { difference, fingerprint } from './fingerprint.mjs';

describe("the benchmark's check of results", () => {
  const files = scratch();
  const differs = async (a, b, job = {}, table = {}) =>
    difference(
      await fingerprint(files.write('a.out', a), job, table),
      await fingerprint(files.write('b.out', b), job, table),
    );

  it('allows another order of rows and columns, and rounding in calculated numbers', async () => {
    assert.equal(
      await differs('k,v\na,0.3\nb,2\n', 'v,k\n2.0,b\n0.30000000000000004,a\n', { calculated: ['v'] }),
      undefined,
    );
  });

  it('allows another spelling only where a rival respells', async () => {
    const results = ['k,v\na,1.50\nb,NA\n', 'k,v\na,1.5\nb,\n'] as const;
    assert.equal(await differs(...results), 'cells');
    assert.equal(await differs(...results, {}, { isRespelled: true }), undefined);
  });

  it('finds each kind of difference', async () => {
    const right = 'k,v\na,1\nb,2\n';
    assert.match(await differs(right, 'k,w\na,1\nb,2\n'), /^columns/);
    assert.match(await differs(right, 'k,v\na,1\n'), /^the number of rows/);
    assert.equal(await differs(right, 'k,v\na,2\nb,1\n', {}, { isRespelled: true }), 'cells');
    assert.equal(await differs(right, 'k,v\na,1\nc,2\n', {}, { isRespelled: true }), 'cells');
    assert.equal(await differs(right, 'k,v\nb,2\na,1\n', { orderedBy: 'v' }), 'the order of rows');
    assert.equal(await differs(right, 'k,v\na,2\nb,1\n', { calculated: ['v'] }), 'calculated numbers');
  });
});
