import { delimiterNames } from '../../core/text/dialect';
import { encodings } from '../../core/text/encoding/names';
import type { ReadOptions } from '../../core/text/options';
import type { Choice } from './choices';
import type { Wizard } from './wizard';

export async function askWholeNumber(ask: Wizard, placeholder: string, least: number, value?: number): Promise<number> {
  const check = (text: string): string | undefined =>
    /^\d{1,15}$/.test(text.trim()) && Number(text) >= least ? undefined : `Type a whole number, ${least} or more.`;
  return Number(await ask.text({ placeholder, check, value: value?.toString() }));
}

export async function askFirstRow(ask: Wizard): Promise<Pick<ReadOptions, 'firstRow'>> {
  const answer = await ask.pick<Pick<ReadOptions, 'firstRow'> | 'number'>({
    placeholder: 'Where does the data start?',
    rows: [
      { label: 'After the header', value: { firstRow: undefined } },
      { label: 'At the first row holding a number', description: 'passes over a row of units', value: { firstRow: 0 } },
      { label: 'At a row number…', value: 'number' },
    ],
  });
  return answer === 'number'
    ? { firstRow: await askWholeNumber(ask, 'The row where data starts; the header is row 1', 1) }
    : answer;
}

/** One of the offered characters, or any other that is typed. */
export function askCharacter<T = never>(
  ask: Wizard,
  what: string,
  rows: Array<Choice<string | T>>,
): Promise<string | T> {
  return ask.pick({
    placeholder: `Pick the ${what}, or type any one character`,
    rows,
    onType: (text, show) =>
      show(
        [...text].length === 1
          ? [{ label: `The character ${JSON.stringify(text)}`, alwaysShow: true, value: text }]
          : [],
      ),
  });
}

export function delimiterChoices(current?: string): Array<Choice<string>> {
  return [...delimiterNames].map(([value, label]) => ({
    label,
    description: value.trim(),
    value,
    picked: value === current,
  }));
}

export function encodingChoices(current?: string): Array<Choice<string>> {
  return encodings.map(([value, label, description]) => ({ label, description, value, picked: value === current }));
}
