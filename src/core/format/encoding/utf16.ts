import { RowsmithError } from '../../errors';
import type { ByteSource } from '../read/byteSource';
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

/** `source`, of which `head` has been read, as UTF-8. */
export function asUtf8(source: ByteSource, head: Uint8Array, encoding: string): ByteSource {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  const convert = (bytes: Uint8Array): Uint8Array => {
    try {
      return encodeUtf8(decoder.decode(bytes, { stream: bytes.length > 0 }));
    } catch {
      throw new RowsmithError('NOT_TEXT', `${source.name} is damaged or cut short: it is not valid UTF-16 throughout.`);
    }
  };
  const raw = new Uint8Array(2 ** 20);
  let pending = convert(head);
  return {
    ...source,
    async read(into) {
      while (pending.length === 0) {
        const length = await source.read(raw);
        pending = convert(raw.subarray(0, length));
        if (length === 0) break;
      }
      const part = pending.subarray(0, into.length);
      into.set(part);
      pending = pending.subarray(part.length);
      return part.length;
    },
  };
}

export function* asUtf16(chunks: Iterable<Uint8Array>, encoding: string): Generator<Uint8Array> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const littleEndian = encoding === 'utf-16le';
  for (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
    yield new Uint8Array(view.buffer);
  }
}
