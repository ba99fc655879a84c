// Each database needs an index of its own kind for a search, and then finds the same rows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import {
  aliased,
  createEngine,
  func,
  index,
  insert,
  not,
  or,
  param,
  Registry,
  select,
  Session,
  t,
  text,
  tuple,
} from "../index.js";

const fullText = { constraints: (c) => [[c.body], [c.title, c.body]].map((on) => index(on, { using: "fulltext" })) };
const SETTINGS = { sqlite: { virtual: "fts5(title, body)" }, postgresql: {}, mysql: fullText, mariadb: fullText };

const SEARCHES = {
  "chase cats": [1, 2],
  "CATS!": [1, 2],
  '"chase cats"': [2],
  "cats -dogs": [1],
  'chase -"black cats"': [2],
  "black or dogs": [1, 2],
  "black dogs or birds": [4],
  "the dogs": [2],
  "go birds": [4],
  café: [4],
  cat: [],
  "": [],
  '(black* +"mice': [1],
  "' @ ~ {} : ^ -": [],
};

describeEachDatabase("full-text search", (database) => {
  test("finds and ranks rows by what people type", async () => {
    const registry = new Registry();
    const columns = { id: t.integer().primaryKey().named("rowid"), title: t.varchar(50), body: t.text().nullable() };
    class Page extends registry.model("pages", columns, SETTINGS[database.name]) {}
    await using engine = createEngine(database.url);
    await registry.createAll(engine);
    await using session = new Session(engine);
    session.addAll([
      new Page({ id: 1, title: "cats", body: "black cats chase mice" }),
      new Page({ id: 2, title: "dogs", body: "the dogs chase cats cats" }),
      new Page({ id: 3, title: "mice", body: null }),
      new Page({ id: 4, title: "other", body: "birds go café" }),
      new Page({ id: 5, title: "other", body: "nothing here" }),
    ]);
    await session.commit();
    const { c } = Page;
    const ids = async (criterion) => (await session.query(c.id).filter(criterion).orderBy(c.id).all()).flat();

    const found = {};
    for (const search of Object.keys(SEARCHES)) found[search] = await ids(c.body.match(search));
    assert.deepEqual(found, SEARCHES);
    assert.deepEqual(await ids(tuple(c.title, c.body).match("mice")), [1, 3]);
    assert.deepEqual(await ids(not(c.body.match("cats"))), [3, 4, 5]);
    assert.deepEqual(await ids(or(c.body.match("black"), c.id.eq(5))), [1, 5]);
    const prefix = database.name === "postgresql" ? "bla:*" : "bla*";
    assert.deepEqual(await ids(c.body.match(prefix, { syntax: "native" })), [1]);

    const other = aliased(Page).c;
    const rank = other.body.matchRank(param("q"));
    const ranked = session.query(other.id, rank.gt(0)).orderBy(rank.desc(), other.id).limit(3);
    assert.deepEqual((await ranked.params({ q: "cats" }).all()).flat(), [2, true, 1, true, 3, false]);
    assert.deepEqual((await ranked.params({ q: "birds" }).all()).flat(), [4, true, 1, false, 2, false]);

    const page = await session.getOne(Page, 1);
    assert.equal(await session.query(Page).filter(c.body.match("black")).update({ title: "dark" }), 1);
    assert.equal(page.title, "dark");
    assert.equal(await session.query(Page).filter(c.body.match("dogs")).delete(), 1);
    assert.equal(await session.get(Page, 2), null);

    if (database.name !== "sqlite") return;
    await assert.rejects(session.execute(insert(Page).values({ title: "a" }).returning(c.id)), /Give the row its key/);
  });
});

describeEachDatabase("a function that takes any type", (database) => {
  if (database.name !== "postgresql") return;

  test("gets a string as text", async () => {
    await using setup = createEngine(database.url);
    await setup.execute(text("CREATE FUNCTION shown(anyelement) RETURNS text AS 'SELECT $1::text' LANGUAGE sql"));
    await setup.execute(text("CREATE TYPE mood AS ENUM ('glad')"));
    await using engine = createEngine(database.url);
    assert.deepEqual([...(await engine.execute(select(func.shown("a"), func.mood("glad")))).one()], ["a", "glad"]);
  });

  test("unlike one that wants other types", async () => {
    await using setup = createEngine(database.url);
    await setup.execute(
      text("CREATE FUNCTION later(date, interval) RETURNS text AS 'SELECT ($1 + $2)::date::text' LANGUAGE sql"),
    );
    await using engine = createEngine(database.url);
    assert.equal((await engine.execute(select(func.later("2024-02-28", "1 day")))).scalar(), "2024-02-29");
  });
});
