import { RowsmithError } from '../../errors';
import { encodeUtf8 } from './utf8';

/** The UTF-16 byte order that the start of a file shows: by its mark, or by the zero halves of ASCII characters. */
export function utf16Order(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const length = Math.min(head.length, 4096);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at & 1]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < Math.max(3, length / 16)) return undefined;
  return odd > 8 * even ? 'utf-16le' : even > 8 * odd ? 'utf-16be' : undefined;
}

/** Converts a file to UTF-8 piece by piece. `name` is what an error calls the file. */
export function utf16Decoder(encoding: string, name: string): (bytes: Uint8Array, isLast: boolean) => Uint8Array {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (bytes, isLast) => {
    try {
      return encodeUtf8(decoder.decode(bytes, { stream: !isLast }));
    } catch {
      throw new RowsmithError('NOT_TEXT', `${name} is damaged or cut short: it is not valid UTF-16 throughout.`);
    }
  };
}

/** `bytes` must be whole UTF-8 characters. */
export function toUtf16(bytes: Uint8Array, encoding: string): Uint8Array {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  const littleEndian = encoding === 'utf-16le';
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
}
