import { wkbToGeojson } from 'hyparquet/src/wkb.js';
import { characterLength } from '../../../text/encoding/utf8.loops';
import type { Leaf } from './layout';
import { floatWriter, integerWriter, longDecimalWriter } from './numberTexts';
import type { WriteValue } from './textList';
import { timestampWriter, timeWriter, writeDate, writeInt96, writeInterval } from './timeTexts';

/** How a leaf's values become text. Undefined for those that stay the bytes they are. */
export function writerOf({ type, width, meaning }: Pick<Leaf, 'type' | 'width' | 'meaning'>): WriteValue | undefined {
  switch (meaning.is) {
    case 'integer':
      return integerWriter(width, meaning.isSigned, 0);
    case 'decimal':
      return type.startsWith('INT') ? integerWriter(width, true, meaning.scale) : longDecimalWriter(meaning.scale);
    case 'float':
      return floatWriter(width);
    case 'time':
      return timeWriter(width, meaning.places);
    case 'timestamp':
      return timestampWriter(width, meaning.places, meaning.isUtc);
    case 'text':
    case 'raw':
    case 'boolean':
      return undefined;
    default:
      return WRITERS[meaning.is];
  }
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

const writeUuid: WriteValue = (texts, view, at) => {
  let text = '';
  for (let i = 0; i < 16; i++) text += (i >= 4 && i <= 10 && i % 2 === 0 ? '-' : '') + HEX[view.getUint8(at + i)];
  texts.addText(text);
};

function isReadable(bytes: Uint8Array): boolean {
  for (let at = 0, length; at < bytes.length; at += length) {
    length = characterLength(bytes, at);
    if (length === 0 || (bytes[at] < 0x20 && !'\t\n\r'.includes(String.fromCharCode(bytes[at])))) return false;
  }
  return !bytes.every((byte) => byte < 0x20);
}

const ESCAPED = [...`\\'"`].map((mark) => mark.charCodeAt(0));

/** Older programs do not mark text as such. Other bytes are written as databases show them, such as \x00\xFF. */
const writeBinary: WriteValue = (texts, view, at, length) => {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, length);
  if (isReadable(bytes)) return void texts.addBytes(bytes);
  texts.reserve(4 * length);
  for (const byte of bytes) {
    if (byte >= 0x20 && byte < 0x7f && !ESCAPED.includes(byte)) texts.addByte(byte);
    else texts.addText(`\\x${HEX[byte].toUpperCase()}`);
  }
};

const writeGeometry: WriteValue = (texts, view, at, length) => {
  let json: string;
  try {
    json = JSON.stringify(wkbToGeojson({ view: new DataView(view.buffer, view.byteOffset + at, length), offset: 0 }));
  } catch {
    // GeoJSON has no curves and surfaces.
    return writeBinary(texts, view, at, length);
  }
  texts.addText(json);
};

const WRITERS = {
  binary: writeBinary,
  date: writeDate,
  geometry: writeGeometry,
  int96: writeInt96,
  interval: writeInterval,
  uuid: writeUuid,
};
