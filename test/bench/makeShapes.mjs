// Tables shaped like the large files that people have. Each is about 100 MB at scale 1.
import { pad, seededRandom, times, writeTable } from './generate.mjs';

const SYLLABLES = 'ka lo mi ne su ra ti po an el or us be da fi gu ho ja'.split(' ');
const makeWords = ({ below, pick }) => times(20_000, () => times(1 + below(4), () => pick(SYLLABLES)).join(''));

/** The columns of the public db-benchmark's grouping table: short cells, and both few and many groups. */
export function makeGroups(path, scale) {
  const { below, fraction } = seededRandom();
  const rows = Math.ceil(2e6 * scale);
  const many = Math.ceil(rows / 100);
  writeTable(path, 'id1,id2,id3,id4,id5,id6,v1,v2,v3', rows, () => [
    ...[pad(1 + below(100), 3), pad(1 + below(100), 3), pad(1 + below(many), 10)].map((id) => `id${id}`),
    ...[100, 100, many, 5, 15].map((most) => 1 + below(most)),
    (fraction() * 100).toFixed(6),
  ]);
}

/**
 * A log with time stamps, ids, gaps, NA, a rare short row and a rare repeated row.
 * The later one is the same log with one payment in a thousand changed.
 */
export function makeTrips(path, scale, { isLater = false } = {}) {
  const { below, fraction, skewed } = seededRandom();
  const hex = (digits) => times(digits / 4, () => pad(below(65_536).toString(16), 4)).join('');
  const stamp = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
  let cells;
  writeTable(path, 'trip_id,start,end,zone,riders,distance,fare,tip,payment', Math.ceil(1e6 * scale), (i) => {
    if (i % 1000 === 999) return cells;
    const start = Date.UTC(2024, 0, 1) / 1000 + below(366 * 86_400);
    cells = [
      [8, 4, 4, 4, 12].map(hex).join('-'),
      stamp(start),
      stamp(start + 60 + below(3600)),
      1 + below(260),
      below(40) ? 1 + below(6) : '',
      (fraction() * 30).toFixed(2),
      below(5000) ? (3 + fraction() * 90).toFixed(2) : 'NA',
      (fraction() * 12).toFixed(2),
      skewed(['card', 'cash', 'app', ' voucher', 'none']),
    ];
    if (i % 250_000 === 200_000) return cells.slice(0, -1);
    return isLater && i % 1000 === 500 ? cells.with(-1, 'disputed') : cells;
  });
}

/** Long text, every cell quoted, with line breaks and several scripts. */
export function makeReviews(path, scale) {
  const random = seededRandom();
  const { below, pick, skewed } = random;
  const words = makeWords(random);
  const han = () => times(2 + below(2), () => String.fromCodePoint(0x4e00 + below(3000))).join('');
  const person = () => (below(3) ? `${pick(words)} ${pick(['Ø', 'É', 'Ż', 'M', 'S'])}${pick(words)}` : han());
  const word = () => (below(60) ? skewed(words) : pick(['well,', '""so""', 'end.\n', 'très', '好', '🙂', 'refund']));
  const text = (length) => times(length, word).join(' ');
  writeTable(path, '"id","author","stars","title","text"', Math.ceil(2e5 * scale), (i) =>
    [i + 1, person(), 1 + below(5), text(4), text(10 + below(140))].map((cell) => `"${cell}"`),
  );
}

export const MATRIX_COLUMNS = times(400, (i) => `s${i + 1}`);

/** Measurements: 400 columns of numbers at full precision. */
export function makeMatrix(path, scale) {
  const { below, fraction } = seededRandom();
  const measure = () => (below(10) ? (fraction() - 0.3) * 7.77 : (fraction() * 1e-7).toExponential(6));
  const row = (i) => [`G${pad(i, 7)}`, ...MATRIX_COLUMNS.map(measure)];
  writeTable(path, ['gene', ...MATRIX_COLUMNS].join('\t'), Math.ceil(14e3 * scale), row, { delimiter: '\t' });
}

/** A European ledger: Windows-1252, semicolons, decimal commas, day first, CRLF, and lines above the header. */
export function makeLedger(path, scale) {
  const random = seededRandom();
  const { below, pick, skewed } = random;
  const words = makeWords(random);
  const firms = ['Müller', 'Bäckerei', 'Café', 'Groß', 'Stadtwerke', 'Öl'];
  const payees = times(30_000, () => `${pick(firms)} ${pick(words)} ${pick(['GmbH', 'KG', 'e.V.'])}`);
  const euros = () => (below(8) ? below(1000) : `${1 + below(40)}.${pad(below(1000), 3)}`);
  const row = () => [
    `${pad(1 + below(28), 2)}.${pad(1 + below(12), 2)}.${2015 + below(10)}`,
    skewed(payees),
    `Rechnung ${below(1e6)} ${pick(words)} ${pick(words)}`,
    `${below(3) ? '-' : ''}${euros()},${pad(below(100), 2)}`,
    pad(below(400), 6),
  ];
  writeTable(path, 'Kontoauszug 2024\r\n\r\nDatum;Empfänger;Zweck;Betrag;Konto', Math.ceil(12e5 * scale), row, {
    delimiter: ';',
    lineEnd: '\r\n',
    encoding: 'latin1',
  });
}
