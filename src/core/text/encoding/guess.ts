import { joinBytes } from '../../arrays';
import { loadCodec, utf8, type Codec } from './codec';
import { canonicalEncoding, encodings } from './names';
import { implausibility } from './plausibility';
import { characterLength } from './utf8';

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

/** UTF-8 if most of what is not ASCII is valid as such, else the code page that gives the most plausible text. `parts` is read twice. */
export async function guessEncoding(parts: Iterable<Uint8Array>): Promise<EncodingGuess> {
  if (isMostlyUtf8(parts)) return { codec: utf8 };
  const evidence = wordsPastAscii(parts);
  const { analyse } = await import('chardet');
  const [likeliest] = analyse(evidence);
  const names = encodings.map(([name]) => name).filter((name) => !name.startsWith('utf'));
  const readings = (await Promise.all(names.map(loadCodec))).map((codec) => {
    const text = codec.decode(evidence);
    const favoured = evidence.length > 40 && codec.name === canonicalEncoding(likeliest?.name ?? '');
    const bonus =
      (favoured ? (STATISTICS_WEIGHT * likeliest.confidence) / 100 : 0) +
      (codec.name === 'windows-1252' ? WINDOWS_1252_WEIGHT : 0);
    return { codec, text, cost: 100 * implausibility(text, codec) - bonus };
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

function isMostlyUtf8(parts: Iterable<Uint8Array>): boolean {
  let valid = 0;
  let invalid = 0;
  for (const bytes of parts) {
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
