import assert from 'node:assert/strict';
import { Cells } from '../../../src/core/batch/cells';
import { Heap } from '../../../src/core/batch/heap';
import { Values } from '../../../src/core/batch/values';
import { randomFrom, seeds } from '../../support/random';

// Each 9 stands for a random digit, each 2 for one up to 2, each 1 for 0 or 1, and each * for a run of digits.
const SHAPES = [
  '*|-*|0*|*.*|-*,*|-0.0|9.999|9,999|999,999.99|9.999,9|$*.99|*,9 €|(*)|*%|*.9 CR|9e9|9b9c||n/a|?|x*| * |99.9.9.9',
  '2029-19-29|1999-19-99|0009-19-29|2029-19-29 29:99:99|2029-19-29T29:29:29.9|2029-19-29T29:29:29.999Z|20291929',
  '2029-19-29 29:29:29.99|2029-19-29 29:29:29.999999|2029-19-29 29:29+19:00|29/29/2029|9.9.2029|29/19/29|29:99:29',
  '2029-19-29T29:29:29.999999-09:30|2029-19-29 29:29:29.9999999999|2029-19-29 29:29 CEST|1929-19-29 29:29:29.9999+09',
  '*.*e-19|-9.*E+99|"*.*"|0.000*|2029-19-29 29:29 Europe/Berlin|2000-02-29|2100-02-29|2029-02-29',
  '19/29/2029 19:29 AM|9/9/2029 19:29:29 pm|99 Feb 2029|Mon, 29 Dec 2029 29:29:29 GMT|March 29, 9999|Q9 2029',
].flatMap((some) => some.split('|'));

const filled = (r, shape) =>
  shape.replace(/[921*]/g, (mark) =>
    mark === '*' ? r.digits(r.pick(1, 2, 3, 1 + r.below(18))) : r.below(Number(mark) + 1),
  );

function allThatIsRead(heap, texts, spelling) {
  const values = new Values(Cells.ofTexts(heap, texts), spelling);
  const { kinds, places, units, nanos, zoneOffsets, scale, decimalVotes, orderVotes, traits, traitRows } = values;
  const cells = texts.map((text, row) =>
    [text, kinds[row], places[row], units?.[row], nanos?.[row], zoneOffsets?.[row], values.values[row]].join(),
  );
  return { cells, scale, decimalVotes, orderVotes, traits, traitRows };
}

describe('the kernel for common shapes', () => {
  const [plain, withKernels] = [new Heap(), new Heap()];
  withKernels.enableKernels();

  it('reads what is read without it, batch after batch', () => {
    for (const seed of seeds(30)) {
      const r = randomFrom(seed);
      const spelling = { decimal: r.pick('.', ','), dateOrder: r.pick('dmy', 'mdy', 'ymd') };
      if (r.chance(0.3)) spelling.type = r.pick('date', 'number', 'duration');
      const shapes = r.times(r.pick(3, 8, 60), () => r.pick(...SHAPES));
      for (let batch = 0; batch < 2; batch++) {
        const texts = r.times(400, () => filled(r, r.pick(...shapes)));
        assert.deepEqual(allThatIsRead(withKernels, texts, spelling), allThatIsRead(plain, texts, spelling));
      }
    }
  });

  it('knows every day of a leap year, of a year that ends a century, and of the year after', () => {
    const times = [1896, 1900, 2000, 2001].flatMap((year) =>
      Array.from({ length: 366 }, (_, day) => Date.UTC(year, 0, 1 + day, day % 24, day % 60, 59, day)),
    );
    const texts = times.map((time) => new Date(time).toISOString());
    assert.deepEqual([...new Values(Cells.ofTexts(withKernels, texts)).values], times);
  });
});
