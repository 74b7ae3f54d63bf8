import assert from 'node:assert/strict';
import { addUp } from '../../../src/core/batch/addUp';
import { Cells } from '../../../src/core/batch/cells';
import { Heap } from '../../../src/core/batch/heap';
import { valuesOf } from '../../../src/core/batch/values';
import { Execution } from '../../../src/core/execute/execution';
import { runAsync } from '../../../src/core/execute/work';
import { spellingsOf } from '../../../src/core/table/columnTypes';
import { orderEvidence, parseDate } from '../../../src/core/values/dates';
import { compareDecimals, toDecimal } from '../../../src/core/values/decimals';
import { POWERS_OF_TEN } from '../../../src/core/values/doubles';
import { longDouble } from '../../../src/core/values/doubles.loops';
import { ExactSums } from '../../../src/core/values/exactSums';
import { comparable, DATE, isCodeOrNumber, kindOf } from '../../../src/core/values/kinds';
import { decimalEvidence, plainNumber } from '../../../src/core/values/numbers';
import { NUMBER_BYTES, writeRounded } from '../../../src/core/values/writeNumber';
import { executorWith, read, rowsOf } from '../../support/core';
import { randomFrom, seeds } from '../../support/random';

// Each 9 stands for a random digit, each 1 for 0 or 1, and each * for a run of digits.
const SHAPES = [
  '*|-*|+*|0*|*.*|*,*|-*.*|-*,*|.*|*.|-0|-0.0|0.000*|*e9|*.*E-19|*,*e+19|9e999|9e-999|9.9e-39|*e299|0.000*e-19|*e|*.e9|*.*.*|-|n/a|x*| * |',
  '9.999|9,999|19.999|999,999.99|9.999,9|9 999|9’999.9|99,99,999|$*.99|*,9 €|(*)|*-|*%|−*|１２|9.999e9|$9e9|$19',
  '2019-19-19|2019-19-19T19:19:19.999Z|2019-19-19 99:99+19:00|19/19/2019|99.99.99|9/9/19 9:19 pm|19:99|2019-19',
  '99 Feb 2019|March 99, 9999|2019年9月99日|99-99-2019|9999-19-99',
].flatMap((some) => some.split('|'));

const filled = (r, shape) =>
  shape.replace(/[91*]/g, (mark) =>
    mark === '1' ? r.below(2) : r.digits(mark === '9' ? 1 : r.pick(1, 2, 3, 1 + r.below(22))),
  );

/** A decimal text in units of the 30th place. */
function unitsOf(text) {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(30, '0'));
}

describe('numbers and dates, read from bytes', () => {
  const executor = executorWith();

  it('are what the parsers of text make of them', async () => {
    for (const seed of seeds(8)) {
      const r = randomFrom(seed);
      const spelling = { decimal: seed & 1 ? ',' : '.', dateOrder: seed & 2 ? 'mdy' : 'dmy' };
      const texts = r.times(2500, () => filled(r, r.pick(...SHAPES)));
      const content = `v;k\n${texts.map((text) => `${r.chance(0.2) ? `"${text}"` : text};k\n`).join('')}`;
      const options = { ...spelling, delimiter: ';', header: true, skipLines: 0 };
      const { stage, table } = await read(content, options, { executor });
      const execution = new Execution(executor);
      await runAsync(spellingsOf(execution, table.columns));
      execution.readHere([stage], (context) => {
        const cells = context.read(stage.plan, 0).cells(0);
        const found = valuesOf(cells);
        texts.map(comparable).forEach((text, row) => {
          const kind = kindOf(text, spelling);
          const plain = isCodeOrNumber(kind) ? plainNumber(text, spelling.decimal) : undefined;
          const value = kind === DATE ? parseDate(text, spelling.dateOrder) : Number(plain ?? 0) + 0;
          assert.deepEqual([text, found.kinds[row], found.values[row]], [text, kind, value]);
          if (plain) assert.equal(compareDecimals(found.exact(row), toDecimal(plain)), 0, text);
        });
        const votes = (evidence, choices) =>
          choices.map((choice) => texts.filter((text) => evidence(comparable(text)) === choice).length);
        assert.deepEqual(
          [found.decimalVotes, found.orderVotes].map(({ forFirst, forSecond }) => [forFirst, forSecond]),
          [votes(decimalEvidence, ['.', ',']), votes(orderEvidence, ['dmy', 'mdy'])],
        );
      });
    }
  });

  it('keep the spelling of their column through Trim', async () => {
    const sum = { op: 'group', by: [], aggregates: [{ fn: 'sum', column: 'v', as: 'sum' }] };
    for (const steps of [[sum], [{ op: 'clean', action: 'trim' }, sum]])
      assert.deepEqual(await rowsOf('k;v\na;1.234\nb; 2.500\nc;3,5\n', steps), [['sum'], ['3737,5']]);
  });
});

describe('arithmetic without strings', () => {
  it('gives long digits the double that Number gives them', () => {
    const r = randomFrom(1);
    const decided = r.times(20_000, () => {
      // The second lies halfway between two doubles.
      const digits = r.chance(0.9)
        ? `${1 + r.below(9)}${r.digits(15 + r.below(15))}`
        : `9007199254740993${r.pick('', '000', '001')}`;
      const places = r.chance(0.1) ? 0 : r.below(23);
      const value = longDouble(
        Number(digits.slice(0, 15)),
        Number(digits.slice(15)),
        digits.length - 15,
        places,
        POWERS_OF_TEN,
      );
      if (!Number.isNaN(value)) assert.equal(value, Number(`${digits}e-${places}`), `${digits}e-${places}`);
      return !Number.isNaN(value);
    });
    assert.ok(decided.filter(Boolean).length > 19_000);
  });

  it('rounds as toPrecision does', () => {
    const r = randomFrom(2);
    const bytes = Buffer.alloc(NUMBER_BYTES);
    const written = r.times(20_000, () => {
      const digits = r.pick(r.digits(17), r.digits(3), `${r.digits(15)}5`, `99999999999999${r.digits(3)}`, '1');
      const value = Number(`${r.pick('', '-')}0.${digits}e${r.below(24) - 7}`);
      const end = writeRounded(bytes, 0, value, 0x2e);
      if (end < 0) return false;
      const text = bytes.toString('latin1', 0, end);
      assert.match(text, /^-?(0|[1-9]\d*)(\.\d*[1-9])?$/);
      assert.equal(Number(text), Number(value.toPrecision(15)) + 0, String(value));
      return true;
    });
    assert.ok(written.filter(Boolean).length > 10_000);
  });

  it('adds up as BigInt does', () => {
    const heaps = [new Heap(), new Heap()];
    heaps[1].enableKernels();
    for (const seed of seeds(200)) {
      const r = randomFrom(seed);
      const [sums, length, signs] = [new ExactSums(), r.pick(3, 15, 15, 45), r.pick([''], ['-'], ['', '-'])];
      const texts = r.some(120, () => {
        const whole = 1 + r.below(Math.min(15, length));
        const places = Math.min(30, r.below(length - whole + 1));
        return `${r.pick(...signs)}${r.digits(whole)}${places ? '.' : ''}${r.digits(places)}`;
      });
      const heap = heaps[seed % 2];
      addUp(sums, valuesOf(Cells.ofTexts(heap, texts)), heap.ints(texts.length).fill(0));
      const total = texts.reduce((sum, text) => sum + unitsOf(text), 0n);
      assert.deepEqual([sums.countOf(0), unitsOf(sums.sumText(0))], [texts.length, total]);
      assert.equal(Number(sums.meanText(0)), Number(`${(total * 10n ** 40n) / BigInt(texts.length)}e-70`));
    }
  });
});
