import type { Pair } from '../../core/operators/join/keyPairs';
import { askKeys } from '../prompts/keys';
import type { Command } from './command';
import { sourceOf, type SourceArgument } from './context';

export const compare: Command<{ with: SourceArgument; on: Pair[] }> = {
  title: 'Compare Files',
  takes: ['with', 'on'],
  async prompt(context, args) {
    const { ask, table, selected } = context;
    ask.expect(args.with || selected.length > 0 ? 2 - Number(Boolean(args.with)) : 2);
    const [other] = await context.others(args.with, `${table.input.name} is the old file. Which is the new one?`);
    // Two files selected together do not say which came first.
    const [older, newer] =
      selected.length === 0 || args.with
        ? [table, other]
        : await ask.pick({
            placeholder: 'Which is the old file?',
            rows: [
              [table, other],
              [other, table],
            ]
              .sort(([a], [b]) => a.input.name.localeCompare(b.input.name, 'en', { numeric: true }))
              .map((pair) => ({ label: pair[0].input.name, description: `→ ${pair[1].input.name}`, value: pair })),
          });
    const on = args.on ?? (await askKeys(context, older, newer, 'No key: compare whole rows'));
    return {
      table: older,
      steps: [{ op: 'compare', with: sourceOf(newer), on: on.length > 0 ? on : undefined }],
      suffix: 'changes',
    };
  },
};
