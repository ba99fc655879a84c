// A dot plot as SVG: a panel for each database, a row for each workload, and a logarithmic axis.
const TITLES = { sqlite: "SQLite", postgresql: "PostgreSQL", mariadb: "MariaDB", mysql: "MySQL" };
const ROWS = [
  "page",
  "edit",
  "wide",
  "http",
  "load",
  "get",
  "query",
  "graph",
  "insert",
  "insert-graph",
  "update",
  "memory",
];
const TICKS = [1, 2, 5, 10, 20, 50];
const [LEAST, MOST] = [0.6, 130];
const [LEFT, TOP, PANEL, GAP, ROW] = [100, 76, 190, 20, 24];

/** The lowest ratio among the peers that track no changes. */
export function bestUntracked(cells) {
  const peers = Object.entries(cells).filter(([name]) => !/^(raw|alkahest|mikro-orm)/.test(name));
  return Math.min(...peers.map(([, { ratio }]) => ratio ?? Infinity));
}

const SERIES = [
  {
    label: "Alkahest, tracked",
    ratio: (cells) => cells.alkahest?.ratio,
    mark: (x, y) => `<circle cx="${x}" cy="${y}" r="5" fill="#0b62c4"/>`,
  },
  {
    label: "Alkahest, plain()",
    ratio: (cells) => cells["alkahest-plain"]?.ratio,
    mark: (x, y) => `<rect x="${x - 3}" y="${y - 3}" width="6" height="6" fill="#1a8a4a"/>`,
  },
  {
    label: "Best untracked peer",
    ratio: bestUntracked,
    mark: (x, y) => `<circle cx="${x}" cy="${y}" r="5" fill="none" stroke="#555" stroke-width="1.5"/>`,
  },
  {
    label: "MikroORM, tracked",
    ratio: (cells) => Math.min(cells["mikro-orm"]?.ratio ?? Infinity, cells["mikro-orm-7"]?.ratio ?? Infinity),
    mark: (x, y) => `<path d="M${x} ${y - 6}l6 6l-6 6l-6 -6z" fill="#c75b00"/>`,
  },
];

const text = (x, y, words, more = "") => `<text x="${x}" y="${y}" ${more}>${words}</text>`;
const line = (x1, y1, x2, y2, colour) => `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${colour}"/>`;
const rowAt = (row) => TOP + (row + 0.5) * ROW;
const BOTTOM = TOP + ROWS.length * ROW;

function panel([database, { workloads }], position) {
  const left = LEFT + position * (PANEL + GAP);
  const at = (ratio) => Math.round(left + (PANEL * Math.log(ratio / LEAST)) / Math.log(MOST / LEAST));
  const marks = (cells, y) =>
    SERIES.flatMap(({ ratio, mark }) => (Number.isFinite(ratio(cells)) ? mark(at(ratio(cells)), y) : []));
  return [
    text(left, TOP - 10, TITLES[database], 'font-weight="bold"'),
    ...TICKS.flatMap((tick) => [
      line(at(tick), TOP, at(tick), BOTTOM, tick === 1 ? "#777" : "#e4e4e4"),
      text(at(tick), BOTTOM + 16, `${tick}×`, 'text-anchor="middle"'),
    ]),
    ...ROWS.map((_, row) => line(left, rowAt(row), left + PANEL, rowAt(row), "#f0f0f0")),
    ...ROWS.flatMap((name, row) => marks(workloads[name] ?? {}, rowAt(row))),
  ];
}

export function chart(results) {
  const [width, height] = [LEFT + Object.keys(results).length * (PANEL + GAP), BOTTOM + 30];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(LEFT, 20, "Cost as a multiple of the raw driver's. Further left is better.", 'font-weight="bold"'),
    ...SERIES.flatMap(({ label, mark }, i) => [mark(LEFT + 6 + i * 180, 38), text(LEFT + 18 + i * 180, 42, label)]),
    ...ROWS.map((name, row) => text(LEFT - 10, rowAt(row) + 4, name, 'text-anchor="end"')),
    ...Object.entries(results).flatMap(panel),
    "</svg>\n",
  ].join("\n");
}
