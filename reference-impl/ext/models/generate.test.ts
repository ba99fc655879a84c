import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { describeEachDatabase } from "../../../dialect-matrix/testing.js";
import { scratch } from "../../engine/reflection/database.test-helpers.js";
import {
  Catalog,
  check,
  createAll,
  createView,
  foreignKey,
  func,
  index,
  insert,
  inspect,
  NoSuchTableError,
  primaryKey,
  select,
  Session,
  sql,
  t,
  unique,
} from "../../index.js";
import { generateModels } from "../../soup.js";
import { attributeNames, camelCase, pascalCase, plural, singular } from "../soup/names.js";
import { assertTypeChecks, importGenerated } from "./generated.test-helpers.js";

const AWKWARD = "`${x}` \\ */ \"q\" 'r'";

const OWN_TYPES: Record<string, string[]> = {
  sqlite: [
    "CREATE TABLE own (id INTEGER PRIMARY KEY, a, b FEELING, c NUMERIC)",
    "INSERT INTO own VALUES (4000000000, 1, 'x', 1.5)",
  ],
  postgresql: [
    "CREATE TYPE mood AS ENUM ('x', 'y')",
    "CREATE TABLE own (id bigint PRIMARY KEY, a int[], b mood, c numeric) PARTITION BY HASH (id)",
    "CREATE TABLE own_part PARTITION OF own FOR VALUES WITH (MODULUS 1, REMAINDER 0)",
    "COMMENT ON TABLE own IS 'ends */ early'",
    "INSERT INTO own VALUES (4000000000, '{1}', 'x', 1.5)",
  ],
  mysql: [
    "CREATE TABLE own (id int unsigned PRIMARY KEY, a bit(3), b enum('x', ''), c decimal(2, 1) COMMENT 'ends */ early', d time, e timestamp NULL ON UPDATE now())",
    "INSERT INTO own VALUES (4000000000, 1, 'x', 1.5, '01:02:03', NULL)",
  ],
};

function untidyCatalog(): Catalog {
  const catalog = new Catalog();
  const id = t.integer().primaryKey().generated();
  const person = t.integer().references("People.id", { onDelete: "cascade" });
  catalog
    .table("People", {
      id,
      "Full Name": t.varchar(40).serverDefault(AWKWARD),
      then: t.integer().nullable(),
      fullName: t.text().nullable(),
      "2nd": t.bigint().nullable(),
      joined: t.timestamp().serverDefault(func.now()),
      boss: t.integer().nullable().references("People.id"),
      next: t
        .integer()
        .nullable()
        .computed(sql`boss + 1`),
    })
    .addColumn(t.boolean().nullable().named("__proto__"));
  catalog.table("messages", { id, sender_id: person, recipient_id: person });
  catalog.table("follows", { fan_id: person, idol_id: person });
  catalog.table(
    "registry",
    { a: t.integer(), b: t.integer() },
    { constraints: (c) => [primaryKey([c.b, c.a]), check(c.a.gt(0))] },
  );
  catalog.table(
    "9 lives",
    { id, x: t.integer(), y: t.integer() },
    {
      constraints: (c) => [foreignKey([c.x, c.y], "registry", ["b", "a"]), unique([c.x, c.y]), index([c.y.desc()])],
    },
  );
  return catalog;
}

describe("generated models", () => {
  const sources: string[] = [];

  describeEachDatabase("for an untidy schema", (database) => {
    const db = scratch(database);

    it("refuses a schema with no tables", () => assert.rejects(generateModels(db.engine), NoSuchTableError));

    it("run, and read and write their rows", async () => {
      const catalog = untidyCatalog();
      await createAll(db.engine, catalog);
      await db.engine.execute(createView("names", select(catalog.get("People").c["Full Name"])));
      await db.engine.execute(insert(catalog.get("registry")).values({ a: 1, b: 2 }));
      await db.run(...OWN_TYPES[db.engine.dialect.name]);
      sources.push(await generateModels(db.engine));
      const models = await importGenerated(sources.at(-1)!);
      assert.deepEqual(Object.keys(models), [
        "Message",
        "Own",
        "People",
        "RegistryModel",
        "Table9Live",
        "followsTable",
        "namesView",
        "registry",
      ]);
      const { People, Message, RegistryModel, Table9Live, Own } = models;
      const { columns } = await inspect(db.engine).describeTable("People");
      const { serverDefault } = People.table.c["Full Name"].settings;
      assert.equal(String(serverDefault), typeof serverDefault === "string" ? AWKWARD : columns[1].default);

      await using session = new Session(db.engine);
      const [ann, bob] = [new People({ then_: 1, proto: true } as never), new People({} as never)];
      session.add(new Message({ sender: ann, recipient: bob } as never));
      session.add(new Table9Live({ registry: await session.getOne(RegistryModel, [2, 1]) } as never));
      Object.assign(bob, { bossPeople: ann, idols: [ann] });
      await session.commit();
      assert.deepEqual([ann.fullName, bob.next], [AWKWARD, (ann.id as number) + 1]);
      assert.deepEqual(await db.run("SELECT fan_id, idol_id FROM follows"), [[bob.id, ann.id]]);
      const own = await session.query(Own).one();
      assert.deepEqual([Number(own.id), own.b, own.c], [4e9, "x", "1.5"]);
      session.add(new Own({ ...own, id: 4000000001 } as never));
      await session.commit();
    });

    it("keep names, leave out relationships, and take only some tables, on request", async () => {
      sources.push(await generateModels(db.engine, { only: ["messages"], keepNames: true, relationships: false }));
      const { registry, Message, People } = await importGenerated(sources.at(-1)!);
      assert.equal(registry.catalog.tables.length, 2);
      assert.deepEqual(Object.keys(Message.c), ["id", "sender_id", "recipient_id"]);
      assert.ok("__proto___" in People.c);
    });
  });

  it("type-check", () => {
    assert.ok(sources.length > 0);
    assertTypeChecks(sources);
  });
});

it("derives names", () => {
  assert.deepEqual(["InvoiceLine", "user_ID", "HTTPStatus", "Größe 2", "URLs"].map(camelCase), [
    "invoiceLine",
    "userId",
    "httpStatus",
    "größe2",
    "urls",
  ]);
  assert.equal(pascalCase("order items"), "OrderItems");
  for (const [one, many] of [
    ["address", "addresses"],
    ["city", "cities"],
    ["box", "boxes"],
    ["day", "days"],
    ["movie", "movies"],
  ]) {
    assert.deepEqual([plural(one), plural(many), singular(one), singular(many)], [many, many, one, one]);
  }
});

it("gives any columns distinct attributes that an object can bear, and keeps every name that it can", () => {
  const names = fc.array(
    fc.constantFrom<string>("a", "a_", "then", "then_", "__proto__", "$a", "_$a", "toString", "toJSON"),
  );
  fc.assert(
    fc.property(names, (wanted) => {
      const given = attributeNames(wanted);
      assert.equal(new Set(given).size, wanted.length);
      assert.ok(given.every((name) => !(name in {}) && !/^(\$|then$|toJSON$)/.test(name)));
      for (const name of ["a", "a_", "then_", "_$a"])
        if (wanted.includes(name)) assert.equal(given[wanted.indexOf(name)], name);
    }),
    { seed: 1, numRuns: 500 },
  );
});
