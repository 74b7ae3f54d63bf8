// Compares this version with the released one, whose folder RELEASED names. `npm run test:released` runs it.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { executorWith, run } from '../support/core';
import { gridOn } from '../support/gridEngine';
import { seeds } from '../support/random';
import { answersOf } from '../support/randomGrids';
import { outcomeOf, randomJob as anyRandomJob } from '../support/randomJobs';

const load = createRequire(join(process.env.RELEASED, 'test/'));
const released = { ...load('./support/core.ts'), ...load('./support/gridEngine.ts') };
/** Half of the jobs run the compiled loops, which their small files would not call for. */
const executors = [executorWith(), executorWith({ kernelsFromBytes: 0 })];
let jobCount = 0;
const randomJob = (seed, options = {}) => anyRandomJob(seed, { ...options, isReleased: true });

/** The notices on odd rows, and on values that do not fit, are mixed or are written differently, are new, or in other words. */
const ON_VALUES =
  /(is|are) not (a )?(number|date)s? and|(ordered|compared with a \w+) as text|currencies or units|taken as equal|midnight|row of units|totals row/;

/** Near keys are now told of, update names distinct unmatched keys, and a second file's titles are told of even if none of its rows is used. */
function withoutMeantChanges({ notices, lines, ...outcome }) {
  const kept = notices?.filter(
    (notice) => notice !== '' && !/^Left out .* of b\.csv outside|^Keys in /.test(notice) && !ON_VALUES.test(notice),
  );
  // A blank line of a one-column file now stays blank in a join.
  return {
    ...outcome,
    lines: lines?.map((line) => line.replace(/^""(?=[\r\n])/, '')),
    notices: kept?.map((notice) => notice.replace(/(matched no key), such as .*/, '$1')),
  };
}

async function compare(job) {
  const executor = executors[jobCount++ % 2];
  const respells = ['concat', 'merge', 'replace', 'join', 'update', 'unpivot'];
  const steps = job.steps.map((step) => (respells.includes(step.op) ? { ...step, respell: false } : step));
  const outcomes = [await outcomeOf(run, { ...job, steps }, { executor }), await outcomeOf(released.run, job)];
  const [ours, theirs] = outcomes.map(withoutMeantChanges);
  // Fewer columns now lend their spelling and more steps read it, so there may be further doubts about it.
  const isNewDoubt = (notice) => /It was read (day|month) first/.test(notice) && !theirs.notices?.includes(notice);
  assert.deepEqual({ ...ours, notices: ours.notices?.filter((notice) => !isNewDoubt(notice)) }, theirs);
}

/** A column now keeps its type and spelling through steps, which shows in the formats that have types. */
const untyped = (job) => (['csv', 'tsv'].includes(job.to) ? job : { ...job, to: 'rows' });

/** A workbook's XML is laid out anew, so its bytes cannot be compared. */
const notAsWorkbook = (job) => (job.to === 'xlsx' ? untyped(job) : job);

function withoutMisfitMarks(marks) {
  return Object.entries(marks).flatMap(([cell, { kind, note }]) =>
    kind === undefined
      ? []
      : [[cell, kind.replace('inserted', 'added'), note?.replace(/^Not a \w+\n?/, '') || undefined]],
  );
}

/**
 * Equally common values now come in order of first appearance, and a column without values keeps its type. After an
 * edit, the decimal places of a profile's bars and mean go by the cells that are left. Stand-ins are counted
 * apart, and totals leave out the numbers in a column of words.
 */
function withoutMeantAnswers({ asked, answer }, index, answers) {
  const ranked = (values) =>
    values.map(({ value, count }, _, all) => [
      count,
      all.filter((one) => one.count === count).length > 1 || count === all.at(-1).count || value,
    ]);
  if (answer?.marks) return { asked, answer: { ...answer, marks: withoutMisfitMarks(answer.marks) } };
  if (asked?.name === 'gridTotals') return { asked, answer: answer.filled };
  if (answer?.values) return { asked, answer: { ...answer, values: ranked(answer.values) } };
  if (!answer?.top) return { asked, answer };
  const { rows, empty, distinct } = answer;
  const { missing = 0, other = 0, ...figures } = answer;
  const rounded = answers.slice(0, index).some((one) => one.asked.op) ? { histogram: [], mean: '' } : {};
  return {
    asked,
    answer:
      answer.min === undefined
        ? { rows, empty, distinct }
        : { ...figures, ...rounded, other: other + missing, top: ranked(answer.top) },
  };
}

describe('the released version', () => {
  for (const seed of seeds(200)) {
    it(`converts file ${seed} alike`, () => compare({ ...notAsWorkbook(randomJob(seed)), steps: [] }));
    it(`runs step ${seed} alike`, () => compare(untyped(randomJob(seed, { mostSteps: 1 }))));
    it(`runs chain ${seed} alike`, () => compare(untyped(randomJob(seed, { isSteady: true }))));
    if (seed % 10 === 0)
      it(`runs step ${seed} alike on longer files`, () =>
        compare(untyped(randomJob(seed / 10, { mostSteps: 1, scale: 20 }))));
    it(`answers in grid ${seed} alike`, async () => {
      const answers = async (open) => (await answersOf(open, seed, { isSteady: true })).map(withoutMeantAnswers);
      assert.deepEqual(
        await answers((content) => gridOn(content, {}, executors[seed % 2])),
        await answers((content) => released.gridOn(content, {})),
      );
    });
  }
});
