import type { Codec } from './codec';

/** The letters past ASCII that languages use, in lower case. A right reading keeps to one of these per word. */
const latinAlphabets = [
  'äöüßé',
  'àâæçéèêëîïôœùûü',
  'áéíóúñü',
  'áâãàçéêíóôõú',
  'àèéìòóù',
  'åäöé',
  'æøåé',
  'áðéíóúþæö', // Without the rare ý, which is far more often a misread Turkish ı.
  'äöõüšž',
  'ąćęłńóśźż',
  'áčďéěíňóřšťúůýž',
  'áäčďéíĺľňóôŕšťúýž',
  'áéíóöőúüű',
  'ăâîşţ',
  'čćđšž',
  'çğıi̇öşüâ',
  'ąčęėįšųūž',
  'āčēģīķļņšūž',
];

/** The letters that make up some four fifths of running text in other scripts. */
const frequentLetters = 'оеаинтсрвлкмдпуαοιετσνηυρπκμλςάέίόήיוהלארתבמשנםדעاليمونرتبةعدسหนอรกเางมยลวดทสตะ่้ัีิ';

/** For two-byte encodings, the first bytes of the characters in everyday use. */
const everydayLeads: Record<string, ReadonlyArray<readonly [number, number]>> = {
  'euc-kr': [[0xb0, 0xc8]],
  shift_jis: [
    [0x81, 0x83],
    [0x88, 0x98],
  ],
  gbk: [
    [0xa1, 0xa3],
    [0xb0, 0xd7],
  ],
  big5: [
    [0xa1, 0xa1],
    [0xa4, 0xc6],
  ],
  'euc-jp': [
    [0xa1, 0xa5],
    [0xb0, 0xcf],
  ],
};

const EVERYDAY_SIGNS = /[\u00a0€£¥°§©®™±×²³µ½¼¾«»‘’‚“”„–—…•·´¿¡ºª№]/;
const isPastAscii = (character: string): boolean => character > '\x7f';

/** How unlike real writing a decoded text is: about the share of its characters past ASCII that look wrong. */
export function implausibility(text: string, codec: Codec): number {
  const characters = tally(text.match(/\P{ASCII}/gu) ?? []);
  const words = tally(text.split(' '));
  const leads = everydayLeads[codec.name];
  const broken = sum(characters, (character) => Number(/[\ufffd\p{Cc}\p{Co}]/u.test(character)));
  const odd = leads
    ? sum(characters, (character) => Number(!isEveryday(character, codec, leads))) + sum(words, gluedToLatin)
    : sum(words, oddities) + mixedLanguages(characters);
  return (
    (3 * broken + odd) /
    Math.max(
      1,
      sum(characters, () => 1),
    )
  );
}

export function hasTwoByteCharacters(encoding: string): boolean {
  return encoding in everydayLeads;
}

/** How often each item comes, so that each is judged once. */
function tally(items: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

function sum(counts: ReadonlyMap<string, number>, score: (item: string) => number): number {
  return [...counts].reduce((total, [item, count]) => total + count * score(item), 0);
}

function matches(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function isEveryday(character: string, codec: Codec, leads: ReadonlyArray<readonly [number, number]>): boolean {
  const bytes = codec.encode(character);
  if (bytes?.length !== 2) return false;
  // GBK and Korean Windows put only rare characters on second bytes below 0xA1.
  if ((codec.name === 'gbk' || codec.name === 'euc-kr') && bytes[1] < 0xa1) return false;
  if (codec.name === 'gbk' && /[\u3040-\u30ff]/.test(character)) return false;
  return leads.some(([low, high]) => bytes[0] >= low && bytes[0] <= high);
}

/** An accented letter and its neighbour, misread as one ideograph, end up alone beside Latin letters. */
function gluedToLatin(word: string): number {
  return matches(word, /[a-z]\P{ASCII}(?!\P{ASCII})|(?<!\P{ASCII})\P{ASCII}[a-z]/giu);
}

function oddities(word: string): number {
  const characters = [...word].filter(isPastAscii);
  const letters = characters.filter((character) => /[\p{L}\p{M}]/u.test(character) && !EVERYDAY_SIGNS.test(character));
  const rareSigns = characters.filter((character) => !letters.includes(character) && !EVERYDAY_SIGNS.test(character));
  const signsInside = matches(word, /(?<=\p{L})[^\p{L}\p{M}\p{ASCII}’´–—\u00a0·](?=\p{L})|[²³¼½¾±¥©®¿¡ºª](?=\p{Ll})/gu);
  const capitalsInside = matches(
    word,
    /\p{Ll}(?=\P{ASCII})\p{Lu}|(?=\P{ASCII})\p{Ll}\p{Lu}|\p{Lu}(?=\P{ASCII})\p{Lu}\p{Ll}/gu,
  );
  const shared = rareSigns.length + signsInside + capitalsInside;

  const lower = letters.map((letter) => letter.toLowerCase());
  if (letters.every((letter) => /\p{Script=Latin}/u.test(letter))) {
    const accentRuns = word.match(/(?:(?=\P{ASCII})\p{L}){3,}/gu)?.join('').length ?? 0;
    const hasNoPlainLetter = letters.length > 0 && !/[a-z]/i.test(word);
    return shared + outsideOneAlphabet(lower) + (hasNoPlainLetter ? letters.length / 2 : 0) + accentRuns / 2;
  }
  if (/[a-z]/i.test(word) || letters.length === 1) return shared + letters.length;
  const finalFormsInside = matches(word, /[ךםןףץςة](?=\p{L})|^[ыьъЫЬЪ\p{M}]/gu);
  const rareLetters = lower.filter((letter) => !frequentLetters.includes(letter)).length;
  const shouted = letters.every((letter) => /\p{Lu}/u.test(letter)) ? letters.length / 10 : 0;
  return shared + finalFormsInside + rareLetters / 3 + shouted;
}

function outsideOneAlphabet(letters: string[]): number {
  return Math.min(...latinAlphabets.map((alphabet) => letters.filter((letter) => !alphabet.includes(letter)).length));
}

/** A file may name places in many languages, so this counts for little: it settles close calls. */
function mixedLanguages(characters: ReadonlyMap<string, number>): number {
  const letters = new Map(
    [...characters].filter(([character]) => /\p{Script=Latin}/u.test(character) && !EVERYDAY_SIGNS.test(character)),
  );
  return (
    Math.min(
      ...latinAlphabets.map((alphabet) => sum(letters, (letter) => Number(!alphabet.includes(letter.toLowerCase())))),
    ) / 10
  );
}
