// A random schema with rows, and a second one that is a few random changes away and that those rows fit.
import {
  Catalog,
  check,
  literalColumn,
  foreignKey,
  func,
  index,
  primaryKey,
  select,
  t,
  unique,
} from "../../reference-impl/index.js";

const ROWS = [1, 2, 3];

/** For each type: its declaration, the value of each row, and the types that can take those values. */
const TYPES = {
  smallint: { spec: () => t.smallint(), value: (n) => n * 7, to: ["integer", "bigint", "decimal", "text", "unsigned"] },
  integer: { spec: () => t.integer(), value: (n) => n * 11, to: ["smallint", "bigint", "float", "varchar"] },
  unsigned: { spec: () => t.integer().unsigned(), value: (n) => n * 13, to: ["integer", "bigint"] },
  bigint: { spec: () => t.bigint(), value: (n) => 9007199254740993n + BigInt(n), to: ["text"] },
  decimal: { spec: () => t.decimal(8, 2), value: (n) => `${n}.50`, to: ["wideDecimal"] },
  wideDecimal: { spec: () => t.decimal(12, 4), value: (n) => `${n}.2500`, to: ["decimal"] },
  float: { spec: () => t.float(), value: (n) => n + 0.5, to: ["decimal", "real"] },
  real: { spec: () => t.real(), value: (n) => n + 0.25, to: ["float"] },
  boolean: { spec: () => t.boolean(), value: (n) => n === 2, to: ["integer", "varchar"], repeats: true },
  varchar: { spec: () => t.varchar(20), value: (n) => `it's é${n}`, to: ["long", "short", "text"] },
  long: { spec: () => t.varchar(90), value: (n) => `00${n}`, to: ["varchar", "text"] },
  short: { spec: () => t.varchar(8), value: (n) => `s\\${n}`, to: ["varchar", "char"] },
  char: { spec: () => t.char(9), value: (n) => `c${n}`, to: ["varchar", "text"] },
  time: { spec: () => t.time({ precision: 0 }), value: (n) => `10:00:0${n}`, to: ["fineTime"] },
  fineTime: { spec: () => t.time(), value: (n) => `11:00:0${n}`, to: ["time"] },
  array: { spec: () => t.array(t.integer()), value: (n) => [n, 0], to: [], unbounded: true },
  text: { spec: () => t.text(), value: (n) => `line\n${n}`, to: ["long"], unbounded: true },
  date: { spec: () => t.date(), value: (n) => `2024-02-0${n}`, to: ["timestamp", "varchar"] },
  timestamp: { spec: () => t.timestamp(), value: (n) => new Date(1.7e12 + n), to: ["epoch", "zoned"] },
  zoned: { spec: () => t.timestamp({ timezone: true }), value: (n) => new Date(1.6e12 + n), to: ["timestamp"] },
  epoch: {
    spec: () => t.timestamp({ storage: "epochMilliseconds" }),
    value: (n) => new Date(1.5e12 + n),
    to: ["timestamp"],
  },
  uuid: { spec: () => t.uuid(), value: (n) => `0000000${n}-0000-4000-8000-00000000000a`, to: ["long"] },
  json: { spec: () => t.json(), value: (n) => ({ n }), to: [], unbounded: true },
  binary: { spec: () => t.binary(8), value: (n) => new Uint8Array([0, n, 255]), to: [] },
  enum: { spec: () => t.enum(["a", "b", "c"]), value: (n) => "abc"[n - 1], to: ["wideEnum", "varchar", "native"] },
  wideEnum: { spec: () => t.enum(["a", "b", "c", "longer"]), value: (n) => "cab"[n - 1], to: ["enum"] },
  native: {
    spec: (id) => t.enum(["a", "b", "c"], { native: `e${id}` }),
    value: (n) => "bca"[n - 1],
    to: ["wideNative", "enum"],
  },
  wideNative: {
    spec: (id) => t.enum(["z", "a", "b", "c"], { native: `e${id}` }),
    value: (n) => "acb"[n - 1],
    to: ["native"],
  },
};
const INTEGERS = ["smallint", "integer", "unsigned", "bigint"];
const NUMBERS = [...INTEGERS, "decimal", "wideDecimal", "float", "real"];
const TEXTS = ["varchar", "long", "short", "char", "text"];
/** Among a table's constraints, these stand for a computed column and a view, which also go with their column. */
const READERS = ["computed", "view"];

/** A value as the other type gives it. */
function converted(value, from, to) {
  if (value === null) return null;
  if (TEXTS.includes(to)) return String(value);
  if (to === "decimal" || to === "wideDecimal") return Number(value).toFixed(to === "decimal" ? 2 : 4);
  if (NUMBERS.includes(to)) return to === "bigint" ? BigInt(value) : Number(value);
  return from === "date" ? new Date(value) : value;
}

function randomFrom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b9);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  return { chance: (odds) => next() < odds, pick: (list) => list[Math.floor(next() * list.length)] };
}

export function randomPair(seed: number) {
  const { chance, pick } = randomFrom(seed);
  let ids = 0;
  const newColumn = (isFilled) => {
    const [id, type] = [++ids, pick(Object.keys(TYPES))];
    const fallback = chance(0.3) && !TYPES[type].unbounded && type !== "binary" ? TYPES[type].value(1) : undefined;
    const nullable = chance(0.5) || (!isFilled && fallback === undefined);
    const values = ROWS.map((n) =>
      !isFilled ? (fallback ?? null) : nullable && n === 3 && chance(0.5) ? null : TYPES[type].value(n),
    );
    return { id, name: pick([`c${id}`, `C ${id}`]), type, nullable, fallback, values };
  };
  const newTable = (isFilled) => {
    const id = ++ids;
    const columns = Array.from({ length: pick([1, 2, 3]) }, () => newColumn(true));
    return {
      id,
      name: `t${id}`,
      isFilled,
      key: { type: "integer", generated: chance(0.5), named: chance(0.2) },
      columns,
      constraints: [],
    };
  };
  const isDistinct = ({ values, type }) => !TYPES[type].repeats && new Set(values.map(String)).size === 3;
  const addConstraint = (tables) => {
    const table = pick(tables);
    const [column, other] = [pick(table.columns), pick(table.columns)];
    const kind = pick(["unique", "index", "check", "foreignKey", "foreignKey", ...READERS]);
    const name = chance(0.4) || READERS.includes(kind) ? `k${++ids}` : undefined;
    if (kind === "foreignKey") {
      const target = pick(tables);
      const id = ++ids;
      const values = ROWS.map((n) => (table.isFilled && target.isFilled && !isSecond ? n : null));
      table.columns.push({ id, name: `r${id}`, type: "integer", nullable: true, values, refers: true });
      table.constraints.push({
        kind,
        name,
        columns: [id],
        target: target.id,
        onDelete: pick([undefined, "cascade", "set null"]),
      });
    } else if (column && !table.constraints.some((one) => one.kind === kind && one.columns[0] === column.id)) {
      const columns = [...new Set([column, ...(kind !== "check" && chance(0.3) ? [other] : [])])];
      if (columns.some(({ type }) => TYPES[type].unbounded) || (kind === "unique" && !isDistinct(column))) return;
      if (kind === "check" && (column.refers || ![...NUMBERS, ...TEXTS].includes(column.type))) return;
      if (kind === "computed" && (column.refers || !INTEGERS.includes(column.type))) return;
      table.constraints.push({
        kind,
        name,
        columns: columns.map(({ id }) => id),
        descending: chance(0.2) && !column.refers,
        virtual: chance(0.5),
      });
    }
  };

  let isSecond = false;
  const before = Array.from({ length: pick([1, 2, 2, 3]) }, () => newTable(true));
  for (let count = pick([1, 3, 5]); count > 0; count--) addConstraint(before);

  isSecond = true;
  let after = structuredClone(before);
  let widens = false;
  const dropColumn = (table, column) => {
    table.columns = table.columns.filter((one) => one !== column);
    table.constraints = table.constraints.filter(({ columns }) => !columns.includes(column.id));
  };
  const changes = {
    addTable: () => after.push(newTable(false)),
    dropTable(table) {
      if (after.length === 1) return;
      after = after.filter((one) => one !== table);
      for (const one of after) one.constraints = one.constraints.filter(({ target }) => target !== table.id);
    },
    renameTable: (table) => (table.name = `u${table.id}`),
    toggleNumbering: (table) => (table.key.generated = !table.key.generated),
    widenKeys: () => (widens = true),
    comment: (table, column) => ((column ?? table).comment = "It's so"),
    addColumn: (table) => table.columns.push(newColumn(false)),
    dropColumn: (table, column) => column && dropColumn(table, column),
    renameColumn: (_, column) => column && (column.name = `d${column.id}`),
    retype(table, column) {
      const to = column && !column.refers && !column.retyped ? pick(TYPES[column.type].to) : undefined;
      const isKeyed = table.constraints.some(({ columns }) => columns.includes(column?.id));
      if (to === undefined || (TYPES[to].unbounded && isKeyed)) return;
      if (!INTEGERS.includes(to))
        table.constraints = table.constraints.filter((one) => one.kind !== "computed" || one.columns[0] !== column.id);
      column.values = column.values.map((value) => converted(value, column.type, to));
      if (column.fallback !== undefined) column.fallback = converted(column.fallback, column.type, to);
      Object.assign(column, { type: to, retyped: true });
    },
    toggleNull: (_, column) =>
      column &&
      !column.refers &&
      !column.values.includes(null) &&
      isOld(column) &&
      (column.nullable = !column.nullable),
    toggleDefault(_, column) {
      if (!column || column.refers || !isOld(column) || TYPES[column.type].unbounded || column.type === "binary")
        return;
      column.fallback = column.fallback === undefined ? TYPES[column.type].value(2) : undefined;
    },
    addConstraint: () => addConstraint(after),
    dropConstraint: (table) => table.constraints.splice(table.constraints.indexOf(pick(table.constraints)), 1),
  };
  const isOld = ({ id }) => before.some(({ columns }) => columns.some((one) => one.id === id));
  const kinds = [...Object.keys(changes), "retype", "retype", "addConstraint", "renameColumn"];
  for (let count = pick([1, 3, 6, 9]); count > 0; count--) {
    const table = pick(after);
    changes[pick(kinds)](table, pick(table.columns));
  }
  // A name that is in use changes hands: by a swap, from what is dropped, or to what is new.
  const handOver = (olds, news) => {
    const [giver, taker] = [pick(olds), pick(news)];
    if (!giver || !taker || giver.id === taker.id || !chance(0.2)) return;
    const kept = news.find(({ id }) => id === giver.id);
    if (kept === undefined && !olds.some(({ id }) => id === taker.id)) return;
    if (kept?.name === giver.name) kept.name = taker.name;
    taker.name = giver.name;
  };
  handOver(before, after);
  for (const table of after) handOver(before.find(({ id }) => id === table.id)?.columns ?? [], table.columns);
  for (const table of widens ? after : []) {
    table.key.type = "bigint";
    for (const column of table.columns.filter(({ refers }) => refers))
      Object.assign(column, { type: "bigint", values: column.values.map((value) => value && BigInt(value)) });
  }
  // The way down cannot make up distinct or checked values for a column that was dropped.
  for (const table of before) {
    const kept = after.find(({ id }) => id === table.id)?.columns;
    for (const column of kept ? table.columns.filter(({ id }) => !kept.some((one) => one.id === id)) : []) {
      if (
        !table.constraints.some(
          ({ kind, columns }) => !["index", ...READERS].includes(kind) && columns.includes(column.id),
        )
      )
        continue;
      Object.assign(column, { nullable: true, fallback: undefined });
    }
  }

  // Nor can it bring back the rows of a dropped table for others to refer to.
  const orphaned = before.flatMap(({ constraints }) =>
    constraints.filter(({ target }) => target && !after.some(({ id }) => id === target)),
  );
  for (const column of [...before, ...after].flatMap(({ columns }) => columns)) {
    if (orphaned.some(({ columns }) => columns[0] === column.id)) column.values = ROWS.map(() => null);
  }

  const answers = { renames: {}, drops: [] };
  const answer = (old, name) =>
    name === undefined ? answers.drops.push(old) : old !== name && (answers.renames[old] = name);
  for (const table of before) {
    const now = after.find(({ id }) => id === table.id);
    answer(table.name, now?.name);
    for (const column of now ? table.columns : []) {
      const name = now.columns.find(({ id }) => id === column.id)?.name;
      if (name !== column.name) answer(`${table.name}.${column.name}`, name && `${now.name}.${name}`);
    }
  }
  return { before, after, answers };
}

export function catalogOf(tables): Catalog {
  const catalog = new Catalog();
  for (const { name, key, columns, constraints, comment } of tables) {
    const id = key.generated ? TYPES[key.type].spec().generated() : TYPES[key.type].spec();
    const readers = (kind) =>
      constraints
        .filter((one) => one.kind === kind)
        .map((one) => ({ ...one, read: columns.find((column) => column.id === one.columns[0]) }));
    const specs = columns.map((column) => {
      let spec = TYPES[column.type].spec(column.id);
      if (column.nullable) spec = spec.nullable();
      if (column.comment) spec = spec.comment(column.comment);
      return [column.name, column.fallback === undefined ? spec : spec.serverDefault(column.fallback)];
    });
    for (const { name: called, read, virtual } of readers("computed"))
      specs.push([called, t.bigint().nullable().computed(literalColumn(read.name, t.bigint()).plus(1), { virtual })]);
    const declare = (c, { kind, name: called, columns: ids, target, onDelete, descending }) => {
      const own = ids.map((one) => columns.find((column) => column.id === one));
      const on = own.map((column) => c[column.name]);
      if (kind === "unique") return unique(on, { name: called });
      if (kind === "index") return index(descending ? on.map((one) => one.desc()) : on, { name: called });
      if (kind === "foreignKey")
        return foreignKey(on, tables.find((one) => one.id === target).name, ["id"], { name: called, onDelete });
      return check(NUMBERS.includes(own[0].type) ? on[0].ge(0) : func.length(on[0]).lt(99), { name: called });
    };
    const table = catalog.table(
      name,
      { id, ...Object.fromEntries(specs) },
      {
        comment,
        constraints: (c) => [
          primaryKey([c.id], key.named ? { name: `pk_${name}` } : {}),
          ...constraints.filter(({ kind }) => !READERS.includes(kind)).map((one) => declare(c, one)),
        ],
      },
    );
    for (const { name: called, read } of readers("view"))
      catalog.table(
        called,
        { id: TYPES[key.type].spec() },
        { view: select(table.c.id).where(table.c[read.name].isNull()) },
      );
  }
  return catalog;
}

export function rowsOf({ columns, isFilled, key }) {
  return (isFilled ? ROWS : []).map((id, at) => ({
    id: key.type === "bigint" ? BigInt(id) : id,
    ...Object.fromEntries(columns.map(({ name, values }) => [name, values[at]])),
  }));
}
