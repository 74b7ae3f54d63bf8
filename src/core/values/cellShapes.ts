import type { DateLayout } from './dateLayout';
import { dateLayoutOf } from './dates';
import { DOUBLE_DIGITS } from './doubles';
import { kindOf, NUMBER, type Kind, type Spelling } from './kinds';
import { decimalEvidence, isCode, plainNumber, type DecimalMark } from './numbers';

/**
 * How to read every cell that differs from an example only in its digits, such as all of the shape `$0,000.00`.
 * A shape is learnt once from the parsers for text, so whatever they know is also read quickly from bytes.
 */
export class CellShape {
  /** The cell's digits, taken together, are a number with this many places and this sign. The sign is 0 otherwise. */
  readonly sign: number = 0;
  readonly places: number = 0;
  readonly date: DateLayout | undefined;
  /** The kind of every cell of the shape, where that is no number or date. */
  readonly kind: Kind | undefined;
  readonly decimalProved: DecimalMark | 'either' | undefined;

  /** `text` is the comparable text of `written`. A shape with no sign, date or kind has to be read as text each time. */
  constructor(text: string, written: Uint8Array, spelling: Spelling) {
    const inText = Array.from(text.matchAll(/\d/g), ({ index }) => index);
    const inBytes = [...written.keys()].filter((at) => written[at] >= 0x30 && written[at] <= 0x39);
    // With an exponent, or digits that are not one byte each, the digits alone do not tell the value.
    if (inText.length !== inBytes.length || /[\d.]e[-+]?\d|[０-９]/i.test(text) || isCode(text)) return;
    this.decimalProved = decimalEvidence(text);
    const kind = kindOf(text, spelling);
    if (kind !== NUMBER) {
      this.date = dateLayoutOf(text)?.moved((at) => inBytes[inText.indexOf(at)]);
      if (!this.date) this.kind = kind;
    } else if (inText.length <= DOUBLE_DIGITS) {
      const plain = plainNumber(text, spelling.decimal)!;
      this.sign = plain.startsWith('-') ? -1 : 1;
      this.places = plain.split('.')[1]?.length ?? 0;
    }
  }
}
