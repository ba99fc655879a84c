// Users keep migration files and ledgers for years. What is pinned here must not change within a format.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as a from "../../reference-impl/index.js";
import { migration, pendingSql, status, ungenerated, up } from "../../reference-impl/migrate.js";
import { evaluate, extend } from "./support.test-helpers.js";

const FILE = `import { check, func, index, sql, t, unique } from "alkahest";
import { migration, op } from "alkahest/migrate";

export default migration({
  format: 1,
  name: "20250101000000_all",
  after: [],
  operations: [
    op.createTable("users", {
      id: t.integer().primaryKey().generated(),
      name: t.varchar(20).unique(),
      role: t.enum(["a", "b"]).serverDefault("a"),
      price: t.decimal(8, 2).nullable(),
      at: t.timestamp().serverDefault(func.now()),
    }),
    op.createTable("posts", { id: t.bigint().primaryKey(), user_id: t.integer().references("users.id", { onDelete: "cascade" }) }),
    op.addColumn("users", "age", t.integer(), { fill: 0 }),
    op.alterColumn("users", "age", t.bigint(), { using: (c) => c.age.plus(1) }),
    op.addConstraint("users", (c) => check(c.age.ge(0).or(sql\`price > 0\`), { name: "sane" })),
    op.addConstraint("users", (c) => index([c.age.desc()])),
    op.dropConstraint("users", unique(["name"])),
    op.renameColumn("users", "name", "called"),
    op.dropColumn("users", "at"),
    op.renameTable("posts", "notes"),
    op.alterTable("notes", { comment: "Notes" }),
    op.create({ kind: "view", name: "ids", sql: \`SELECT id
      FROM users\` }),
    op.drop({ kind: "view", name: "ids" }),
    op.sql("DELETE FROM notes"),
    op.data({}, () => {}),
    op.dropTable("notes"),
  ],
});
`;
const CHECKSUM = "37a5c5806e818b19c36bf283aeb96e32";
const LEDGER = `CREATE TABLE "alkahest_migrations" (
  "name" VARCHAR(190) NOT NULL,
  "position" INTEGER NOT NULL,
  "format" INTEGER NOT NULL,
  "state" VARCHAR(20) NOT NULL,
  "checksum" VARCHAR(64) NOT NULL,
  "progress" VARCHAR(200),
  "applied_at" DATETIME NOT NULL,
  PRIMARY KEY ("name")
)`;

test("a file of format 1 gives the same ledger, whatever its line endings and style", async () => {
  const engine = a.createEngine("sqlite://");
  const rows = async (query) => (await engine.execute(a.text(query))).all().map((row) => [...row]);
  await up(engine, { migrations: [evaluate(FILE)] });
  assert.deepEqual(await rows("SELECT sql FROM sqlite_master WHERE name = 'alkahest_migrations'"), [[LEDGER]]);
  assert.deepEqual(await rows("SELECT name, position, format, state, checksum, progress FROM alkahest_migrations"), [
    ["20250101000000_all", 1, 1, "applied", CHECKSUM, null],
  ]);
  const restyled = FILE.replaceAll("\n", " \t\r\n")
    .replaceAll('"', "'")
    .replace(".primaryKey().generated()", ".generated()\n.primaryKey()");
  assert.equal((await status(engine, { migrations: [evaluate(restyled)] }))[0].state, "applied");
  assert.equal((await status(engine, { migrations: [evaluate(FILE.replace("ge(0)", "ge(1)"))] }))[0].state, "changed");
  await engine.execute(a.text("UPDATE alkahest_migrations SET format = 2"));
  await assert.rejects(status(engine, { migrations: [] }), /later release/);
  await engine.dispose();
});

test("a file of a later format asks for an upgrade", () => {
  assert.throws(() => migration({ format: 2, name: "a", steps: [] }), /format 2.*Upgrade/);
});

test("every kind of expression comes back from its source as the same one", async () => {
  const { t, func } = a;
  const cents = t.custom(t.integer(), { toDatabase: (euros) => euros * 100, fromDatabase: (stored) => stored / 100 });
  const models = new a.Catalog();
  const columns = {
    n: t.integer().serverDefault(a.literal(-1)),
    big: t.bigint().serverDefault(5n),
    "a b": t.varchar(9).serverDefault('`${"}\\\n'),
    price: t.decimal(8, 2).serverDefault("1.5"),
    at: t.timestamp().serverDefault(new Date(0)),
    doc: t.json().serverDefault({ a: [1, null] }),
    raw: t.binary().serverDefault(new Uint8Array([1])),
    cost: cents.serverDefault(2),
    twice: t.integer().computed(a.literalColumn("n", t.integer()).times(2), { virtual: true }),
  };
  const conditions = (c) => [
    c.n.between(1, 5).and(a.not(c.big.in([1, 2n])), c.n.notIn([c.big, 3])),
    a.or(c["a b"].like("a/%"), c["a b"].ilike(c["a b"]), c["a b"].contains("%"), c.n.isNull()),
    c.price.times("1.075").minus(c.n.negated().modulo(2)).dividedBy(3).isDistinctFrom(1),
    func.coalesce(func.nullif(c.n, 0), 1).eq(func.round(func.abs(c.price), 1)),
    a
      .caseWhen([[c.n.gt(0), "a"]], c["a b"])
      .concat("-", c.n)
      .ne(func.substr(func.lower("X"), 1, 2)),
    c.doc
      .path("a", 0)
      .as(t.integer())
      .lt(func.my_function(c.n, "x", null).as(t.integer())),
    a.sql`${c.n} > ${1} AND ${a.sql`\`x\``}`,
    c.at.gt(new Date(5)).and(a.cast(c.n, t.text()).ne(""), c.cost.gt(3)),
  ];
  const table = models.table("odd", columns, { constraints: (c) => conditions(c).map((one) => a.check(one)) });
  const migrations = [];
  await extend(migrations, models);
  assert.deepEqual(await ungenerated({ migrations, models }), []);
  const engine = a.createEngine("sqlite://");
  const script = await pendingSql(engine, { migrations });
  assert.equal(/CREATE TABLE "odd"[^]*?\n\)/.exec(script)[0], a.createTable(table).compile(engine).sql);
  await engine.dispose();
});
