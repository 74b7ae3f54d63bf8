// A shop's orders and customers. A million orders are 99 MB.
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pad, seededRandom, writeTable } from './generate.mjs';

const cities = [
  'Lisbon',
  'Osaka',
  'São Paulo',
  'Zürich',
  'Nairobi',
  'Kraków',
  'Toronto',
  '"Portland, OR"',
  'Perth',
  'Lima',
];
const statuses = ['paid', 'paid', 'paid', 'shipped', 'shipped', 'open', 'refunded'];
const words = 'steel bolt cable valve panel sensor hinge pump filter gasket relay clamp'.split(' ');

/** Writes orders.csv and customers.csv unless they are there, and returns their paths. */
export function makeOrders(rows, folder = join(tmpdir(), 'rowsmith-bench', String(rows))) {
  const paths = { folder, orders: join(folder, 'orders.csv'), customers: join(folder, 'customers.csv') };
  if (existsSync(paths.orders) && existsSync(paths.customers)) return paths;
  const { below, pick } = seededRandom();
  const customers = Math.ceil(rows / 10);
  const note = () => {
    const text = `${pick(words)} ${pick(words)} ${pick(words)} ${below(1000)}`;
    const kind = below(100);
    if (kind < 10) return '';
    if (kind < 25) return `"${text}, urgent"`;
    if (kind < 28) return `"${text} ""as is"""`;
    return kind < 29 ? `"${text}\nsecond line"` : text;
  };

  mkdirSync(folder, { recursive: true });
  writeTable(paths.orders, 'order_id,customer_id,date,city,zip,status,quantity,price,sku,note', rows, (i) => [
    i + 1,
    `C${pad(below(customers), 8)}`,
    `${2019 + below(7)}-${pad(1 + below(12), 2)}-${pad(1 + below(28), 2)}`,
    pick(cities),
    pad(below(100_000), 5),
    pick(statuses),
    1 + below(50),
    `${below(5000)}.${pad(below(100), 2)}`,
    `${pick(words).toUpperCase()}-${pad(below(10_000_000), 7)}-${pad(below(1000), 3)}`,
    note(),
  ]);
  writeTable(paths.customers, 'customer_id,segment,since,credit', customers, (i) => [
    `C${pad(i, 8)}`,
    pick(['retail', 'trade', 'public']),
    2000 + below(25),
    `${below(900)}00.00`,
  ]);
  return paths;
}
