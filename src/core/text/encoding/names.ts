/** The encodings offered by name, with who uses them. Any other that iconv-lite knows works too. */
export const encodings: ReadonlyArray<readonly [name: string, label: string, usedFor: string]> = [
  ['utf-8', 'UTF-8', 'Unicode'],
  ['utf-16le', 'UTF-16 LE', 'Unicode, as Excel\'s "Unicode Text"'],
  ['utf-16be', 'UTF-16 BE', 'Unicode'],
  ['windows-1252', 'Windows-1252', 'Western European'],
  ['windows-1250', 'Windows-1250', 'Central European'],
  ['windows-1251', 'Windows-1251', 'Cyrillic'],
  ['windows-1253', 'Windows-1253', 'Greek'],
  ['windows-1254', 'Windows-1254', 'Turkish'],
  ['windows-1255', 'Windows-1255', 'Hebrew'],
  ['windows-1256', 'Windows-1256', 'Arabic'],
  ['windows-1257', 'Windows-1257', 'Baltic'],
  ['windows-874', 'Windows-874', 'Thai'],
  ['iso-8859-1', 'ISO 8859-1', 'Western European'],
  ['iso-8859-2', 'ISO 8859-2', 'Central European'],
  ['iso-8859-5', 'ISO 8859-5', 'Cyrillic'],
  ['iso-8859-7', 'ISO 8859-7', 'Greek'],
  ['iso-8859-15', 'ISO 8859-15', 'Western European'],
  ['koi8-r', 'KOI8-R', 'Cyrillic'],
  ['macroman', 'Mac Roman', 'Western European, older Macs'],
  ['cp850', 'CP850', 'Western European, DOS'],
  ['cp866', 'CP866', 'Cyrillic, DOS'],
  ['euc-kr', 'EUC-KR', 'Korean'],
  ['shift_jis', 'Shift-JIS', 'Japanese'],
  ['gbk', 'GBK', 'Simplified Chinese'],
  ['big5', 'Big5', 'Traditional Chinese'],
  ['euc-jp', 'EUC-JP', 'Japanese'],
];

const aliases = new Map([
  ['utf8bom', 'utf8'],
  ['utf8sig', 'utf8'],
  ['utf16', 'utf16le'],
  ['ucs2', 'utf16le'],
  ['latin1', 'iso88591'],
  ['sjis', 'shiftjis'],
  ['cp932', 'shiftjis'],
  ['cp936', 'gbk'],
  ['cp949', 'euckr'],
  ['cp950', 'big5'],
]);

/** A name without its spelling, which is also how VS Code names encodings. */
export function bareName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function canonicalEncoding(name: string): string {
  const bare = bareName(name).replace(/^(?:cp|win)(?=125\d$)/, 'windows');
  const wanted = aliases.get(bare) ?? bare;
  return encodings.find(([known]) => bareName(known) === wanted)?.[0] ?? name.toLowerCase();
}

export function encodingLabel(name: string): string {
  return encodings.find(([known]) => known === name)?.[1] ?? name;
}
