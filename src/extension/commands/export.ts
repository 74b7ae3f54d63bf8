import * as v from 'valibot';
import { outputFormats, type OutputFormat } from '../../core/formats/outputFormats';
import { checked } from '../../core/recipe/check';
import { options } from '../prompts/choices';
import type { Command } from './command';

const FORMATS = options({
  xlsx: ['Excel workbook', '.xlsx, with codes and long ids kept as text'],
  json: ['JSON', '.json, an array with an object for each row'],
  jsonl: ['JSON Lines', '.jsonl, an object on each line'],
  markdown: ['Markdown table', '.md'],
  tsv: ['Tab-separated', '.tsv'],
});

export const exportAs: Command<{ to: OutputFormat }> = {
  title: 'Export As',
  takes: ['to'],
  async prompt({ ask }, args) {
    const to = args.to ?? (await ask.pick({ placeholder: 'Export as what?', rows: FORMATS, last: true }));
    return { steps: [], to: checked(v.picklist(outputFormats), to, 'The argument "to"'), suffix: '' };
  },
};
