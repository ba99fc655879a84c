// Collations have other names on each database, so these cannot be scenarios. No model here declares one.
import assert from "node:assert/strict";
import { it } from "node:test";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";
import { scratch } from "../../reference-impl/engine/reflection/database.test-helpers.js";
import {
  belongsTo,
  hasMany,
  joinedLoad,
  Registry,
  selectInLoad,
  Session,
  subqueryLoad,
  t,
} from "../../reference-impl/index.js";
import { soup } from "../../reference-impl/soup.js";

const lower = (code: string) => code.toLowerCase();
const spaced = (code: string) => `${code} `;
const accented = (code: string) => lower(code).replace("e", "é");

/** The types of the key and of the foreign key, and how a foreign key may be spelled. */
const CASES: Record<string, [string, string, (code: string) => string][]> = {
  sqlite: [
    ["varchar(9) COLLATE NOCASE", "varchar(9) COLLATE NOCASE", lower],
    ["varchar(9) COLLATE NOCASE", "varchar(9)", lower],
    ["varchar(9) COLLATE RTRIM", "varchar(9) COLLATE RTRIM", spaced],
  ],
  postgresql: [
    ["citext", "citext", lower],
    ["text COLLATE loose", "text COLLATE loose", accented],
    ["text COLLATE loose", "text", accented],
    ["char(7)", "char(9)", spaced],
    ["char(7)", "varchar(9)", String],
  ],
  mysql: [["varchar(9) COLLATE utf8mb4_general_ci", "varchar(9) COLLATE utf8mb4_general_ci", accented]],
};

const registry = new Registry();
const code = t.varchar(9);
const fans = registry.catalog.table("fans", {
  id: t.integer().primaryKey().references("players.id"),
  code: code.primaryKey().references("teams.code", { onUpdate: "cascade" }),
});
class Team extends registry.model("teams", {
  code: code.primaryKey(),
  size: t.integer(),
  players: () => hasMany(Player, { inverse: "team", orderBy: (player) => player.id, cascade: "all" }),
  fans: () => hasMany(Player, { through: fans }),
}) {}
class Player extends registry.model("players", {
  id: t.integer().primaryKey(),
  code: code.nullable().references("teams.code", { onUpdate: "cascade" }),
  team: () => belongsTo(Team),
}) {}

describeEachDatabase("keys under a collation that the model does not declare", (database) => {
  const db = scratch(database);

  async function prepare(key: string, foreign: string, spell: (code: string) => string) {
    if (key === "citext") await db.run("CREATE EXTENSION IF NOT EXISTS citext");
    if (key.endsWith("loose"))
      await db.run(
        "CREATE COLLATION IF NOT EXISTS loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)",
      );
    const refers = "FOREIGN KEY (code) REFERENCES teams (code) ON UPDATE CASCADE";
    await db.run(
      ...["fans", "players", "teams"].map((table) => `DROP TABLE IF EXISTS ${table}`),
      `CREATE TABLE teams (code ${key} PRIMARY KEY, size int)`,
      `CREATE TABLE players (id int PRIMARY KEY, code ${foreign}, ${refers})`,
      `CREATE TABLE fans (id int, code ${key}, PRIMARY KEY (id, code), ${refers})`,
      "INSERT INTO teams VALUES ('BLUE', 0), ('GREY', 0), ('RED', 0)",
      `INSERT INTO players VALUES (1, '${spell("BLUE")}'), (2, 'RED'), (3, '${spell("RED")}')`,
      `INSERT INTO fans VALUES (1, '${spell("RED")}')`,
    );
  }

  async function inSession(work: (session: Session) => Promise<unknown>) {
    const session = new Session(db.engine);
    await work(session).finally(() => session.close());
  }

  const owners = async (session: Session) =>
    (
      await session
        .query(Player.c.id, Team.c.code)
        .selectFrom(Player)
        .outerJoin(Player.c.team)
        .orderBy(Player.c.id)
        .all()
    )
      .map(([id, code]) => `${id}${code?.trim() ?? ""}`)
      .join();

  for (const [key, foreign, spell] of CASES[database.name] ?? CASES.mysql) {
    const check = (title: string, work: (session: Session) => Promise<unknown>) =>
      it(`${foreign} to ${key}: ${title}`, () => inSession(work));

    it(`${foreign} to ${key}: every loader finds what the foreign key means`, async () => {
      await prepare(key, foreign, spell);
      for (const load of [joinedLoad, selectInLoad, subqueryLoad]) {
        await inSession(async (session) => {
          const teams = await session
            .query(Team)
            .options(load(Team.c.players), load(Team.c.fans))
            .orderBy(Team.c.code)
            .all();
          assert.deepEqual(
            teams.map(({ players, fans }) => `${players.map(({ id }) => id)};${fans.length}`),
            ["1;0", ";0", "2,3;1"],
          );
        });
        await inSession(async (session) => {
          const players = await session.query(Player).options(load(Player.c.team)).orderBy(Player.c.id).all();
          assert.deepEqual(
            players.map(({ team }) => team?.code.trim()),
            ["BLUE", "RED", "RED"],
          );
        });
      }
    });

    check("get and lazy loads give one object for a row", async (session) => {
      const red = await session.getOne(Team, spell("RED"));
      assert.equal(await session.get(Team, "RED"), red);
      assert.equal(await (await session.getOne(Player, 3)).$load("team"), red);
      assert.equal((await red.$load("players")).length, 2);
      // A value that is bound has no collation. Where only the key has one, the model must declare it.
      if (key !== foreign) return;
      assert.equal(await red.$query("players").count(), 2);
      assert.equal(await session.query(Player).filter(Player.c.team.eq(red)).count(), 2);
    });

    check("an inserted object is the one that its row gives", async (session) => {
      const team = new Team({ code: "NEW", size: 1, players: [new Player({ id: 9 })] });
      session.add(team);
      await session.flush();
      assert.equal(await session.query(Team).filterBy({ size: 1 }).one(), team);
    });

    check("$remove and $add know a member under any spelling", async (session) => {
      const [blue, , red] = await session.query(Team).orderBy(Team.c.code).all();
      const [one, two, three] = await session.query(Player).orderBy(Player.c.id).all();
      blue.$remove("players", one, three);
      red.$add("fans", one, two);
      assert.equal(await owners(session), "1,2RED,3RED");
      assert.equal(await red.$query("fans").count(), 2);
    });

    check("a delete cascades to members, and spares those that have moved", async (session) => {
      const [blue, grey, red] = await session
        .query(Team)
        .options(selectInLoad(Team.c.players))
        .orderBy(Team.c.code)
        .all();
      blue.players[0].code = "GREY";
      red.players[1].team = grey;
      await session.flush();
      session.delete(blue);
      session.delete(red);
      assert.equal(await owners(session), "1GREY,3GREY");
    });

    check("a delete cascades to members that are not loaded", async (session) => {
      session.delete(await session.getOne(Team, "RED"));
      assert.equal(await owners(session), "1BLUE");
    });

    check("a member that leaves its only linked owner is an orphan", async (session) => {
      const own = new Registry();
      const links = own.catalog.table("fans", {
        id: t.integer().primaryKey().references("players.id"),
        code: code.primaryKey().references("teams.code"),
      });
      class Fan extends own.model("players", { id: t.integer().primaryKey() }) {}
      class Club extends own.model("teams", {
        code: code.primaryKey(),
        fans: () => hasMany(Fan, { through: links, cascade: "all, delete-orphan" }),
      }) {}
      (await session.getOne(Club, "RED")).$remove("fans", await session.getOne(Fan, 1));
      assert.equal(await owners(session), "2RED,3RED");
    });

    check("a changed key reaches loaded members", async (session) => {
      const player = await session.getOne(Player, 1);
      (await session.getOne(Team, "BLUE")).code = "NAVY";
      await session.flush();
      assert.equal(player.code, await session.query(Player.c.code).filter(Player.c.id.eq(1)).scalar());
      if (key === foreign) assert.equal(player.code?.trim(), "NAVY");
    });

    check("a bulk update reaches the objects whose rows it reaches", async (session) => {
      const teams = await session.query(Team).orderBy(Team.c.code).all();
      await session
        .query(Team)
        .filter(Team.c.code.in([spell("BLUE"), "RED"]))
        .update({ size: 1 });
      assert.deepEqual(
        teams.map(({ size }) => size),
        [1, 0, 1],
      );
    });

    check("a query from an owner follows collations that are declared", async (session) => {
      const own = new Registry();
      class Club extends own.model("teams", {
        code: code.native(key, database.name).primaryKey(),
        members: () => hasMany(Member, { inverse: "club" }),
      }) {}
      class Member extends own.model("players", {
        id: t.integer().primaryKey(),
        code: code.native(foreign, database.name).references("teams.code"),
        club: () => belongsTo(Club),
      }) {}
      const red = await session.getOne(Club, "RED");
      assert.equal(await red.$query("members").count(), 2);
      assert.equal(await session.query(Member).filter(Member.c.club.ne(red)).count(), 1);
    });

    it(`${foreign} to ${key}: reflected models match alike`, async () => {
      const reflected = await soup(db.engine, { relationships: true });
      const { teams } = reflected;
      try {
        const found = await teams
          .query()
          .options(selectInLoad(teams.c.players as never))
          .orderBy(teams.c.code)
          .all();
        assert.deepEqual(
          found.map((team) => (team.players as unknown[]).length),
          [1, 0, 2],
        );
        if (key === "citext") assert.equal(await teams.filter(teams.c.code.like("b%")).count(), 1);
      } finally {
        await reflected.close();
      }
    });
  }

  if (database.name === "sqlite" || database.name === "postgresql")
    it("keeps apart keys that differ in case or spaces where the column does", async () => {
      await prepare("varchar(9)", "varchar(9)", String);
      await db.run("INSERT INTO teams VALUES ('red', 0), ('NEW ', 2)", "INSERT INTO players VALUES (4, 'red')");
      await inSession(async (session) => {
        const team = new Team({ code: "NEW", size: 1 });
        session.add(team);
        assert.notEqual(await session.query(Team).filterBy({ size: 2 }).one(), team);
        (await session.getOne(Team, "RED")).$remove("players", await session.getOne(Player, 4));
        const player = await session.getOne(Player, 2);
        (await session.getOne(Team, "red")).code = "pink";
        assert.equal(await owners(session), "1BLUE,2RED,3RED,4pink");
        assert.equal(player.code, "RED");
      });
    });
});
