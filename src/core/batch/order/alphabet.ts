import { cached } from '../../arrays';

export const LONGEST_NUMBER = 40;
const LATIN = [...'abcdefghijklmnopqrstuvwxyz'];
const PAST_ASCII = [...'‘’“”–—€£°ıþαβγδεζηθικλμνξοπρστυφχψωабвгдђеєжзиійјклљмнњопрстћуфхцчџшщъыьэюя'];
/** Latin, Greek and Cyrillic, in which no letter changes the weight of its neighbour. */
const LETTER = /^(?=\p{L})[\u00c0-\u052f\u1e00-\u1eff]$/u;

/** The first-level weights of common characters, learnt from the English collator: case and accents count for nothing. */
export class Alphabet {
  /** For each ASCII character its weight, or 0. All digits have the first of a range, one for each length of a number. */
  readonly ascii = new Uint8Array(128);
  private readonly compare = new Intl.Collator('en', { sensitivity: 'base' }).compare;
  private readonly weights = new Map<string, number>();
  private readonly learnt = new Map<number, readonly number[]>();

  constructor() {
    const printable = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
    const sorted = [...printable, ...PAST_ASCII].filter((one) => !/[1-9]/.test(one)).sort(this.compare);
    let weight = 1;
    sorted.forEach((character, i) => {
      if (i > 0 && this.compare(sorted[i - 1], character) !== 0)
        weight += sorted[i - 1] === '0' ? LONGEST_NUMBER + 1 : 1;
      this.weights.set(character, weight);
    });
    for (const one of printable) this.ascii[one.charCodeAt(0)] = this.weights.get(/\d/.test(one) ? '0' : one)!;
  }

  /** One weight, or two for a letter such as ß. None for a character that only the collator can place. */
  weightsOf(codePoint: number): readonly number[] {
    return cached(this.learnt, codePoint, () => {
      const character = String.fromCodePoint(codePoint);
      if (this.weights.has(character)) return [this.weights.get(character)!];
      if (!LETTER.test(character)) return [];
      const pairs = LATIN.flatMap((first) => LATIN.map((second) => first + second));
      const twin = [...LATIN, ...PAST_ASCII, ...pairs].find((text) => this.compare(text, character) === 0) ?? '';
      return [...twin].map((letter) => this.weights.get(letter)!);
    });
  }
}
