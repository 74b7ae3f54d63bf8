// Each job as a recipe, as DuckDB SQL, as Miller arguments and as plain JavaScript on PapaParse's rows.
const column = { id: 0, customer: 1, date: 2, city: 3, status: 5, price: 7, sku: 8 };
const collator = new Intl.Collator('en', { numeric: true });
const sorted =
  (compare) =>
  ([header, ...rows]) => [header, ...rows.sort(compare)];
const sortStep = (...by) => ({ op: 'sort', by: by.map(([name, order]) => ({ column: name, order })) });

/** `orderedBy` names the columns whose order the results must share; all their rows must be the same. */
export const jobs = [
  {
    name: 'filter',
    steps: [{ op: 'filter', where: [{ column: 'status', is: 'in', values: ['refunded'] }] }],
    sql: "select * from orders where status = 'refunded'",
    miller: ['filter', '$status == "refunded"'],
    plain: (rows) => rows.filter((row, i) => i === 0 || row[column.status] === 'refunded'),
  },
  {
    name: 'sort by price',
    steps: [sortStep(['price', 'desc'])],
    sql: 'select * from orders order by price::double desc',
    miller: ['sort', '-nr', 'price'],
    plain: sorted((a, b) => b[column.price] - a[column.price]),
    orderedBy: ['price'],
  },
  {
    name: 'sort by city, date',
    steps: [sortStep(['city', 'asc'], ['date', 'desc'])],
    sql: 'select * from orders order by city, date::date desc',
    miller: ['sort', '-f', 'city', '-r', 'date'],
    plain: sorted(
      (a, b) =>
        collator.compare(a[column.city], b[column.city]) ||
        (a[column.date] < b[column.date]) - (a[column.date] > b[column.date]),
    ),
    orderedBy: ['city', 'date'],
  },
  {
    name: 'join',
    steps: [{ op: 'join', with: { path: 'customers.csv' }, on: [{ left: 'customer_id', right: 'customer_id' }] }],
    sql: 'select * from orders join customers using (customer_id)',
    miller: ['join', '-j', 'customer_id', '-f', 'customers.csv'],
    plain(rows, read) {
      const customers = new Map(read('customers.csv').map(([key, ...rest]) => [key, rest]));
      return rows
        .filter((row) => customers.has(row[column.customer]))
        .map((row) => [...row, ...customers.get(row[column.customer])]);
    },
  },
  {
    name: 'group',
    steps: [
      {
        op: 'group',
        by: ['city', 'status'],
        aggregates: [
          { fn: 'count', as: 'price_count' },
          { fn: 'sum', column: 'price', as: 'price_sum' },
        ],
      },
    ],
    sql: 'select city, status, count(*) as price_count, sum(price::decimal(18, 2)) as price_sum from orders group by all',
    miller: ['stats1', '-a', 'count,sum', '-f', 'price', '-g', 'city,status'],
    plain([, ...rows]) {
      const groups = new Map();
      for (const row of rows) {
        const key = `${row[column.city]}\n${row[column.status]}`;
        const group = groups.get(key) ?? groups.set(key, [row[column.city], row[column.status], 0, 0]).get(key);
        group[2]++;
        group[3] += Number(row[column.price]);
      }
      return [['city', 'status', 'price_count', 'price_sum'], ...groups.values()];
    },
  },
  {
    name: 'three columns',
    steps: [{ op: 'columns', columns: ['price', 'order_id', 'city'] }],
    sql: 'select price, order_id, city from orders',
    miller: ['cut', '-o', '-f', 'price,order_id,city'],
    plain: (rows) => rows.map((row) => [row[column.price], row[column.id], row[column.city]]),
  },
  {
    name: 'concatenate',
    steps: [{ op: 'concat', with: [{ path: 'orders.csv' }] }],
    sql: 'select * from orders union all select * from orders',
    miller: ['cat', 'orders.csv'],
    plain: (rows) => rows.concat(rows.slice(1)),
  },
  {
    name: 'sort by sku',
    isExtra: true,
    steps: [sortStep(['sku', 'asc'])],
    sql: 'select * from orders order by sku',
    miller: ['sort', '-f', 'sku'],
    plain: sorted((a, b) => (a[column.sku] > b[column.sku]) - (a[column.sku] < b[column.sku])),
    orderedBy: ['sku'],
  },
];
