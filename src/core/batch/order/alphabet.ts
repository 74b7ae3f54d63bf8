import { LONGEST_NUMBER, NO_WEIGHT, WEIGHED_CHARACTERS } from './keyedOrder.loops';

const LATIN = [...'abcdefghijklmnopqrstuvwxyz'];
const PAST_ASCII = [...'‘’“”–—€£°ıþαβγδεζηθικλμνξοπρστυφχψωабвгдђеєжзиійјклљмнњопрстћуфхцчџшщъыьэюя'];
/** Latin, Greek and Cyrillic, in which no letter changes the weight of its neighbour. */
const isLetter = (character: string): boolean => /^(?=\p{L})[\u00c0-\u052f\u1e00-\u1eff]$/u.test(character);
/** Chinese characters. Each has a place of its own, after all of those letters. */
const HAN = /^[\u3400-\u4dbf\u4e00-\u9fff]$/;

/** The first-level weights of common characters, learnt from the English collator: case and accents count for nothing. */
export class Alphabet {
  /** As keyedOrder.loops.ts describes. All digits have the first weight of a range, one for each length of a number. */
  readonly weights = new Uint8Array(2 * WEIGHED_CHARACTERS);
  private readonly compare = new Intl.Collator('en', { sensitivity: 'base' }).compare;
  private readonly firstHanWeight: number;
  /** Those that it has met, in order. */
  private readonly han: string[] = [];

  constructor() {
    const printable = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
    const sorted = [...printable, ...PAST_ASCII].filter((one) => !/[1-9]/.test(one)).sort(this.compare);
    let weight = 1;
    sorted.forEach((character, i) => {
      if (i > 0 && this.compare(sorted[i - 1], character) !== 0)
        weight += sorted[i - 1] === '0' ? LONGEST_NUMBER + 1 : 1;
      this.setWeights(character, [weight]);
    });
    for (const digit of '123456789') this.setWeights(digit, [this.weightOf('0')]);
    this.firstHanWeight = weight + 1;
  }

  /** Looks at the characters that it has not met, which may change the weights of others. Returns whether any got one. */
  learn(texts: readonly string[]): boolean {
    const unknown = unknownCodes(texts.join(''), this.weights).map((code) => String.fromCharCode(code));
    const newHan = unknown.filter((character) => HAN.test(character));
    if (newHan.length > 0) this.addHan(newHan);
    for (const letter of unknown.filter(isLetter)) {
      const twin = this.twinOf(letter);
      if (twin)
        this.setWeights(
          letter,
          [...twin].map((known) => this.weightOf(known)),
        );
    }
    return unknown.some((character) => this.weightOf(character) !== NO_WEIGHT);
  }

  private weightOf(character: string): number {
    return this.weights[2 * character.charCodeAt(0)];
  }

  private setWeights(character: string, weights: readonly number[]): void {
    this.weights.set(weights, 2 * character.charCodeAt(0));
  }

  /** The known letter that a character equals, or two for one such as ß. */
  private twinOf(character: string): string | undefined {
    const pairs = LATIN.flatMap((first) => LATIN.map((second) => first + second));
    return [...LATIN, ...PAST_ASCII, ...pairs].find((text) => this.compare(text, character) === 0);
  }

  /** Each gets its place among them all as two weights. Those past the last that two can tell apart get none. */
  private addHan(characters: readonly string[]): void {
    const { han } = this;
    for (const character of characters) {
      let low = 0;
      for (let high = han.length; low < high;) {
        const middle = (low + high) >> 1;
        if (this.compare(han[middle], character) < 0) low = middle + 1;
        else high = middle;
      }
      han.splice(low, 0, character);
    }
    han.forEach((character, place) => {
      const at = 2 * character.charCodeAt(0);
      this.weights[at] = Math.min(NO_WEIGHT, this.firstHanWeight + Math.floor(place / 255));
      this.weights[at + 1] = 1 + (place % 255);
    });
  }
}

/** The characters of a text that have not been looked at. It leaves them without a weight. */
function unknownCodes(text: string, weights: Uint8Array): number[] {
  const codes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= WEIGHED_CHARACTERS || weights[2 * code] !== 0) continue;
    weights[2 * code] = NO_WEIGHT;
    codes.push(code);
  }
  return codes;
}
