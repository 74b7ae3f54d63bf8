import { characterLength } from './utf8.loops';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

export const UTF8_BOM = Uint8Array.of(0xef, 0xbb, 0xbf);

/** Windows-1252 from 0x80 to 0x9F; its other bytes are their own code points. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Bytes that are not UTF-8 are read as Windows-1252, which is where they nearly always come from. */
export function decodeUtf8(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  if (!text.includes('\ufffd')) return text;
  let mended = '';
  let from = 0;
  for (let at = 0; at < bytes.length;) {
    const length = characterLength(bytes, at);
    if (length === 0) {
      mended +=
        decoder.decode(bytes.subarray(from, at)) + (WINDOWS_1252[bytes[at] - 0x80] ?? String.fromCharCode(bytes[at]));
      from = at + 1;
    }
    at += length || 1;
  }
  return mended + decoder.decode(bytes.subarray(from));
}

/** Decodes part of `bytes`. A short ASCII cell is quicker built by hand than sent through a decoder. */
export function decodeRange(bytes: Uint8Array, start: number, end: number, decode = decodeUtf8): string {
  if (end - start > 12) return decode(bytes.subarray(start, end));
  let text = '';
  for (let at = start; at < end; at++) {
    if (bytes[at] >= 0x80) return decode(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

/** Writes a text at `at`, where three bytes for each of its code units must be free. Returns where it ends. */
export function writeUtf8(text: string, bytes: Uint8Array, at: number): number {
  // For a short ASCII text, a loop is quicker than a call of the encoder.
  if (text.length > 40) return at + encoder.encodeInto(text, bytes.subarray(at)).written;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) return at + encoder.encodeInto(text, bytes.subarray(at)).written;
    bytes[at + i] = code;
  }
  return at + text.length;
}
