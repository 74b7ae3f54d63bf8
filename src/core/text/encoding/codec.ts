import { RowsmithError } from '../../errors';
import { quoted } from '../../wording';
import { bareName, canonicalEncoding } from './names';
import { decodeUtf8, encodeUtf8 } from './utf8';

/** How a table's bytes become text. UTF-16 is held as UTF-8 and converted on the way in and out. */
export interface Codec {
  /** The encoding of the file. */
  readonly name: string;
  /** The encoding of the bytes in memory. */
  readonly stored: string;
  /** In one-byte encodings, the UTF-16 code of each byte. U+FFFD marks a byte that the encoding lacks. */
  readonly characters?: Uint16Array;
  /** In two-byte encodings, flags the bytes that start a pair. */
  readonly leadBytes?: Uint8Array;
  decode(bytes: Uint8Array): string;
  /** Undefined if the encoding lacks one of the characters. */
  encode(text: string): Uint8Array | undefined;
}

export const utf8: Codec = { name: 'utf-8', stored: 'utf-8', decode: decodeUtf8, encode: encodeUtf8 };

export function isUtf16(codec: Codec): boolean {
  return codec.name.startsWith('utf-16');
}

const ASCII_PROBE = 'az09,;|"\'\t\r\n +-&';

const loaded = new Map(['utf-8', 'utf-16le', 'utf-16be'].map((name) => [name, { ...utf8, name }]));

/** A codec that `loadCodec` has loaded in this thread. */
export function loadedCodec(name: string): Codec {
  const codec = loaded.get(name);
  if (!codec) throw new Error(`The encoding ${name} has not been loaded.`);
  return codec;
}

export async function loadCodec(encoding: string): Promise<Codec> {
  const name = canonicalEncoding(encoding);
  if (loaded.has(name)) return loadedCodec(name);

  // The tables are large, and most files never need them.
  const { default: iconv } = await import('iconv-lite');
  const decode = (bytes: Uint8Array): string => iconv.decode(bytes, name, { stripBOM: false });
  const isKnown: boolean = iconv.encodingExists(name);
  if (!isKnown || /^(utf|cesu|base64|hex)/.test(bareName(name)) || decode(encodeUtf8(ASCII_PROBE)) !== ASCII_PROBE) {
    throw new RowsmithError(
      'UNKNOWN_ENCODING',
      `${quoted(encoding)} is not an encoding that Rowsmith knows. Try "utf-8", "utf-16le" or "windows-1252".`,
    );
  }
  const startsPair = (byte: number): boolean => decode(Uint8Array.of(byte, 0x7c)).length === 1;
  const hasPairs = [0x83, 0xa4].some(startsPair);
  const isLead = (byte: number): boolean => byte > 0x80 && decode(Uint8Array.of(byte)) === '\ufffd';
  const codec: Codec = {
    name,
    stored: name,
    characters: oneByteCharacters(decode),
    leadBytes: hasPairs ? Uint8Array.from({ length: 256 }, (_, byte) => Number(isLead(byte))) : undefined,
    decode,
    encode(text) {
      // A code page may hold "é" only as one character, or only as two.
      for (const form of [text, text.normalize()]) {
        const bytes = iconv.encode(form, name);
        if (!form.includes('\ufffd') && decode(bytes) === form) return bytes;
      }
      return undefined;
    },
  };
  loaded.set(name, codec);
  return codec;
}

function oneByteCharacters(decode: Codec['decode']): Uint16Array | undefined {
  const text = decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return text.length === 256 ? Uint16Array.from(text, (character) => character.charCodeAt(0)) : undefined;
}
