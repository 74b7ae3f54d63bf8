import { cached, joinBytes } from '../../arrays';
import { loadCodec, utf8, type Codec } from './codec';
import { canonicalEncoding, encodings } from './names';
import { hasTwoByteCharacters, implausibility } from './plausibility';
import { characterLength } from './utf8.loops';

export interface EncodingGuess {
  codec: Codec;
  /** Nothing in the file declares the encoding, or proves it as valid UTF-8 does. */
  isGuessed?: boolean;
  /** Another encoding that gives other text, nearly as plausible. */
  runnerUp?: string;
}

const EVIDENCE_BYTES = 8192;
// In units of one odd character in a hundred: what chardet's first choice is worth, and being the commonest code page.
const STATISTICS_WEIGHT = 1.2;
const WINDOWS_1252_WEIGHT = 1;
const CLOSE_CALL = 10;
const FIRST_LOOK_BYTES = 400;

/** UTF-8 if most of what is not ASCII is valid as such, else the code page that gives the most plausible text. `parts` is read twice. */
export async function guessEncoding(parts: Iterable<Uint8Array>): Promise<EncodingGuess> {
  if (isMostlyUtf8(parts)) return { codec: utf8 };
  const evidence = wordsPastAscii(parts);
  const { analyse } = await import('chardet');
  const [likeliest] = analyse(evidence);
  const scores = new Map<string, number>();
  const readings = (await likelyCodecs(evidence)).map((codec) => {
    const text = codec.decode(evidence);
    const favoured = evidence.length > 40 && codec.name === canonicalEncoding(likeliest?.name ?? '');
    const bonus =
      (favoured ? (STATISTICS_WEIGHT * likeliest.confidence) / 100 : 0) +
      (codec.name === 'windows-1252' ? WINDOWS_1252_WEIGHT : 0);
    return {
      codec,
      text,
      cost: 100 * cached(scores, codec.characters ? text : codec.name, () => implausibility(text, codec)) - bonus,
    };
  });
  // The sort is stable, so the order of `encodings` settles ties, and names readings that give the same text.
  const distinct = readings.map((reading) => ({
    ...reading,
    codec: readings.find(({ text }) => text === reading.text)!.codec,
  }));
  const [best, ...others] = distinct.sort((a, b) => a.cost - b.cost);
  const runnerUp = others.find(({ text, cost }) => text !== best.text && cost - best.cost < CLOSE_CALL);
  return { codec: best.codec, isGuessed: true, runnerUp: runnerUp?.codec.name };
}

/** Scoring all encodings on much evidence takes as long as reading 100 MB, so a part of it first rules most out. */
async function likelyCodecs(evidence: Uint8Array): Promise<Codec[]> {
  const names = encodings.map(([name]) => name).filter((name) => !name.startsWith('utf'));
  if (evidence.length < EVIDENCE_BYTES / 2) return Promise.all(names.map(loadCodec));
  // In any two-byte encoding, many bytes past ASCII follow one another. Those encodings are also slow to load.
  const pastAscii = evidence.filter((byte) => byte >= 0x80).length;
  const hasPairs = 20 * evidence.filter((byte, at) => byte >= 0x80 && evidence[at + 1] >= 0x80).length > pastAscii;
  const codecs = await Promise.all(names.filter((name) => hasPairs || !hasTwoByteCharacters(name)).map(loadCodec));
  const part = evidence.subarray(0, evidence.indexOf(0x20, FIRST_LOOK_BYTES) + 1 || undefined);
  const costs = codecs.map((codec) => 100 * implausibility(codec.decode(part), codec));
  return codecs.filter((_, i) => costs[i] < Math.min(...costs) + 3 * CLOSE_CALL);
}

function isMostlyUtf8(parts: Iterable<Uint8Array>): boolean {
  let valid = 0;
  let invalid = 0;
  for (const bytes of parts) {
    // The decoder tells plain ASCII far sooner than a loop that has yet to be compiled.
    const text = new TextDecoder().decode(bytes);
    if (text.length === bytes.length && !text.includes('\ufffd')) continue;
    for (let at = 0; at < bytes.length && valid + invalid < EVIDENCE_BYTES;) {
      while (at < bytes.length - 1 && bytes[at] < 0x80) at++;
      const length = characterLength(bytes, at);
      if (length === 0) invalid++;
      else if (length > 1) valid++;
      at += length || 1;
    }
    if (valid + invalid >= EVIDENCE_BYTES) break;
  }
  return valid >= invalid;
}

/** The words that hold a byte past ASCII, with a space after each. Numbers and markup would only dilute them. */
function wordsPastAscii(parts: Iterable<Uint8Array>): Uint8Array {
  const words: Uint8Array[] = [];
  let length = 0;
  for (const bytes of parts) {
    let start = 0;
    let isPastAscii = false;
    for (let at = 0; at <= bytes.length && length < EVIDENCE_BYTES; at++) {
      // The second byte of a two-byte character can be anything from 0x40 up.
      if (at < bytes.length && bytes[at] >= 0x40 && at - start < EVIDENCE_BYTES) {
        isPastAscii ||= bytes[at] >= 0x80;
        continue;
      }
      if (isPastAscii) {
        words.push(bytes.slice(start, at), Uint8Array.of(0x20));
        length += at - start + 1;
      }
      start = at + 1;
      isPastAscii = false;
    }
    if (length >= EVIDENCE_BYTES) break;
  }
  return joinBytes(words);
}
