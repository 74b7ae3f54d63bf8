import type { Notice } from '../notice';
import { counted, quoted } from '../wording';

/** Tells of the filled cells of a column that a calculation could not use. `consequence` ends the sentence. */
export function nonValueNotices(count: number, name: string, type: 'number' | 'date', consequence: string): Notice[] {
  const what = count === 1 ? `is not a ${type}` : `are not ${type}s`;
  return count === 0
    ? []
    : [{ message: `${counted(count, 'cell')} of ${quoted(name)} ${what} and ${consequence}.`, warning: true }];
}
