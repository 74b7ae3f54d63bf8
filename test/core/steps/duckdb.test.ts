import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { b, holds, rowsOf } from '../../support/core';

const word = fc.constantFrom('ash', 'fir', 'elm', '');
const key = fc.constantFrom('1', '2', '2.0', '30', '');
const amount = fc.oneof(
  fc.integer({ min: -999, max: 999 }).map((cents) => (cents / 100).toFixed(2)),
  fc.constant(''),
);
/** Columns: place, k, w, v. The first row has a key, so that the column is one of numbers. */
const tables = fc
  .array(fc.tuple(key, word, amount), { maxLength: 12 })
  .map((rows) => [['1', 'ash', '0.10'], ...rows].map((row, place) => [String(place), ...row]));
const fileOf = (rows) => ['place,k,w,v', ...rows].join('\n');

/** Numbers by value, since DuckDB does not keep their spelling. */
const byValue = (rows) =>
  rows.map((row) =>
    row.map((cell) => (cell === null ? '' : /^-?\d/.test(String(cell)) ? Number(Number(cell).toFixed(9)) + 0 : cell)),
  );

describe('against DuckDB, on random tables', () => {
  let connection;
  before(async () => (connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect()));
  after(() => connection.closeSync());

  async function agree(steps, sql, left, right = left) {
    const values = (rows) =>
      `(select place::int as place, k::double as k, w::text as w, v::decimal(9, 2) as v from (values ${rows.map((row) => `(${row.map((cell) => (cell === '' ? 'null' : `'${cell}'`))})`)}) t(place, k, w, v))`;
    const expected = (
      await connection.runAndReadAll(`with a as ${values(left)}, b as ${values(right)} ${sql}`)
    ).getRowsJson();
    const [names, ...rows] = await rowsOf(fileOf(left), steps, { b: fileOf(right) });
    assert.deepEqual(byValue(rows), byValue(expected));
    return names;
  }

  it('joins alike', async () => {
    await holds(
      [
        tables,
        tables,
        fc.constantFrom('inner', 'left', 'right', 'full', 'matched', 'unmatched'),
        fc.constantFrom(['k'], ['w'], ['k', 'w']),
      ],
      async (left, right, keep, keys) => {
        const merged = ['place', 'k', 'w', 'v'].map((name) =>
          keys.includes(name) ? `coalesce(a.${name}, b.${name})` : `a.${name}`,
        );
        const added = ['place', 'k', 'w', 'v'].filter((name) => !keys.includes(name)).map((name) => `b.${name}`);
        const condition = keys.map((name) => `a.${name} = b.${name}`).join(' and ');
        const filtering = { matched: 'semi', unmatched: 'anti' }[keep];
        const sql = filtering
          ? `select a.* from a ${filtering} join b on ${condition} order by a.place`
          : `select ${merged}, ${added} from a ${keep} join b on ${condition} order by a.place nulls last, b.place`;
        await agree(
          [{ op: 'join', with: b, on: keys.map((name) => ({ left: name, right: name })), keep }],
          sql,
          left,
          right,
        );
      },
      120,
    );
  });

  it('groups alike', async () => {
    const functions = {
      count: 'count(v)',
      distinct: 'count(distinct v)',
      sum: 'sum(v)',
      mean: 'avg(v)',
      median: 'median(v::double)',
      min: 'min(v)',
      max: 'max(v)',
      first: 'first(v order by place)',
      last: 'last(v order by place)',
    };
    const aggregates = [{ fn: 'count' }, ...Object.keys(functions).map((fn) => ({ fn, column: 'v' }))];
    await holds(
      [tables, fc.constantFrom(['k'], ['w'], ['w', 'k'])],
      async (rows, by) => {
        await agree(
          [{ op: 'group', by, aggregates }],
          `select ${by}, count(*), ${Object.values(functions)} from a group by ${by} order by min(place)`,
          rows,
        );
      },
      60,
    );
  });

  it('pivots alike', async () => {
    await holds(
      [tables, fc.constantFrom('sum', 'count', 'max')],
      async (rows, fn) => {
        const words = [...new Set(rows.map((row) => row[2]))];
        const cells = words.map((one) => `${fn}(v) filter (where coalesce(w, '') = '${one}')`);
        const names = await agree(
          [{ op: 'pivot', rows: ['k'], column: 'w', value: 'v', fn }],
          `select k, ${cells} from a group by k order by min(place)`,
          rows,
        );
        assert.deepEqual(names, ['k', ...words.map((one) => one || '(empty)')]);
      },
      60,
    );
  });

  it('removes duplicates alike', async () => {
    await holds(
      [tables, fc.constantFrom(['k'], ['w', 'k']), fc.constantFrom('first', 'last')],
      async (rows, columns, keep) => {
        const sql = `select * from a qualify row_number() over (partition by ${columns} order by place ${keep === 'last' ? 'desc' : ''}) = 1 order by place`;
        await agree([{ op: 'dedupe', columns, keep }], sql, rows);
      },
      60,
    );
  });
});
