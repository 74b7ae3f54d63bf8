import Papa from 'papaparse';

/** A list typed into a prompt: commas between the items, and quotes around one that holds a comma. */
export function parseList(text: string): string[] {
  // PapaParse takes a quote only right after the comma.
  const tight = text.trim().replace(/"(?:[^"]|"")*"|,\s+/g, (part) => (part.startsWith(',') ? ',' : part));
  return Papa.parse<string[]>(tight, { delimiter: ',' }).data.flat();
}

export function formatList(items: readonly string[]): string {
  return Papa.unparse([[...items]], { delimiter: ', ', quotes: (item: string) => item.includes(',') });
}
