import * as v from 'valibot';
import { described, wholeNumber } from '../format/options';
import { Joiner } from '../match/joiner';
import { joinKinds } from '../match/joinSize';
import { defineStep, fileNameOf, namesOf, op, pairsSchema, sourceSchema } from './step';

export const join = defineStep({
  schema: v.strictObject({
    op: op('join', "Add another file's columns to the rows that have the same key."),
    with: sourceSchema,
    on: pairsSchema,
    keep: v.optional(described(v.picklist(joinKinds), 'Which rows to keep. The default is inner.')),
    maxRows: v.optional(described(wholeNumber, 'Allows a join that multiplies the rows, up to this many.')),
  }),

  describe: (step, nameOf) =>
    `Join with ${fileNameOf(step.with)} on ${namesOf(
      step.on.map(({ left }) => left),
      nameOf,
    )}`,

  run(left, { keep = 'inner', ...step }, context) {
    const joiner = new Joiner(context.tableOf(step.with), { ...step, keep });
    const joined = joiner.join(left, context);
    joiner.report(context);
    return joined;
  },

  inParts({ keep = 'inner', ...step }) {
    // The right table's unmatched rows, and the total, are known only at the end.
    if (keep === 'right' || keep === 'full' || step.maxRows !== undefined) return undefined;
    let joiner: Joiner | undefined;
    return {
      run: (part, context) =>
        (joiner ??= new Joiner(context.tableOf(step.with), { ...step, keep })).join(part, context, true),
      finish: (context) => void joiner?.report(context),
    };
  },
});
