@requires:builtInSqlite
Feature: Loading by keys that one column compares loosely
  Where text is exact by default, a single column may still ignore case or padding. The referenced column then decides
  which rows are related, under every loader, and a key that is spelled as its target is costs no further statement.

  Background:
    Given I run:
      """js
      const memory = createEngine("sqlite://");
      const run = async (...statements) => { for (const each of statements) await memory.execute(text(each)); };
      let statements = 0;
      memory.on("afterExecute", ({ sql }) => void (statements += Number(sql.startsWith("SELECT"))));
      /** What the work gives, and how many SELECTs it took. */
      const cost = async (work = untyped(null)) => { const before = statements; return [await work(), statements - before]; };
      const own = newSession({ autoflush: false }, memory);
      const fresh = () => newSession({}, memory);
      """

  Rule: Case

    Background:
      Given I run:
        """js
        await run(
          "CREATE TABLE teams (code TEXT COLLATE NOCASE PRIMARY KEY, size INT)",
          "CREATE TABLE players (id INT PRIMARY KEY, code TEXT)",
          "INSERT INTO teams VALUES ('BLUE', 1), ('RED', 2), ('GREY', 3)",
          "INSERT INTO players VALUES (1, 'blue'), (2, 'RED'), (3, 'red'), (4, 'GREY'), (5, 'none'), (6, NULL), (7, 'void')",
        );
        const mapped = (code = t.text()) => {
          const models = new Registry();
          class Team extends models.model("teams", {
            code: code.primaryKey(), size: t.integer(), players: () => hasMany(Player, { inverse: "team", orderBy: (c) => c.id }),
          }) {}
          class Player extends models.model("players", {
            id: t.integer().primaryKey(), code: t.text().nullable().references("teams.code"), team: () => belongsTo(Team, { nullable: true }),
          }) {}
          return { Team, Player };
        };
        const { Team, Player } = mapped();
        const teamsOf = (ids = [0], option = untyped(null)) => cost(async () =>
          (await fresh().query(Player).filter(Player.c.id.in(ids)).options(option).orderBy(Player.c.id).all()).map(({ team }) => team?.code ?? null));
        """

    Scenario: A reference asks again only for the keys that may have been found under another spelling
      Given whole is `selectInLoad(Player.c.team)`
      And small is `selectInLoad(Player.c.team.and(Team.c.size.lt(3)))`
      Then `await teamsOf([2, 4, 6], whole)` is `[["RED", "GREY", null], 2]`
      And `await teamsOf([1], whole)` is `[["BLUE"], 2]`
      And `await teamsOf([1, 2, 3, 5], whole)` is `[["BLUE", "RED", "RED", null], 3]`
      And `await teamsOf([5, 7], whole)` is `[[null, null], 2]`
      And `await teamsOf([2, 5], whole)` is `[["RED", null], 3]`
      And `await teamsOf([2, 4], small)` is `[["RED", null], 2]`
      And `await teamsOf([2, 3, 4], small)` is `[["RED", "RED", null], 3]`
      And `await teamsOf([1, 4], small)` is `[["BLUE", null], 3]`
      And `await teamsOf([1, 2, 3], subqueryLoad(Player.c.team))` is `[["BLUE", "RED", "RED"], 3]`
      And `(await fresh().query(Player).options(whole).orderBy(Player.c.id).plain().all()).map((row) => untyped(row).team?.code)` is `["BLUE", "RED", "RED", "GREY", undefined, undefined, undefined]`

    Scenario: A list holds every spelling of its owner's key, and tells those members their owner
      When red is `await own.getOne(Team, "RED")`
      Then `await cost(async () => (await red.$load("players")).map(({ id }) => id))` is `[[2, 3], 1]`
      And `red.players[1].team` is `red`
      And `(await fresh().query(Team).options(subqueryLoad(Team.c.players)).orderBy(Team.c.size).all()).map(({ players }) => players.length)` is `[1, 2, 1]`
      When I run:
        """js
        const [moved, grey] = [await own.getOne(Player, 1), await own.getOne(Team, "GREY")];
        moved.code = "grey";
        await (await own.getOne(Team, "BLUE")).$load("players");
        """
      Then `await moved.$load("team")` is `grey`

    Scenario: Keys that have no row yet are matched as well
      Given players is `[await own.getOne(Player, 1), await own.getOne(Player, 3), await own.getOne(Player, 4), own.add(new Player({ id: 9, code: "blue" }))]`
      When I run `players[0].code = "red"; players[2].$set({ id: 40, code: "Blue" });`
      Then `(await Promise.all(players.map((player) => player.$load("team")))).map((team) => team.code)` is `["RED", "RED", "BLUE", "BLUE"]`

    Scenario: A declared collation reaches $query, withParent and eq
      Given I run:
        """js
        const found = async (code = t.text()) => {
          const { Team, Player } = mapped(code);
          const session = fresh();
          const [red, third] = [await session.getOne(Team, "RED"), await session.getOne(Player, 3)];
          const players = session.query(Player);
          const queries = [red.$query("players"), players.withParent(red), players.filter(Player.c.team.eq(red)), session.query(Team).withParent(third), session.query(Team).filter(Team.c.players.contains(third))];
          return Promise.all(queries.map((query) => query.count()));
        };
        """
      Then `await found(t.text().collate("nocase", "sqlite"))` is `[2, 2, 2, 1, 1]`
      And `await found(t.text().native("TEXT  COLLATE  NOCASE", "sqlite"))` is `[2, 2, 2, 1, 1]`

  Rule: Padding

    Background:
      Given I run:
        """js
        const models = new Registry();
        const code = t.text().primaryKey();
        class Bin extends models.model("bins", { code, size: t.integer().nullable(), parts: () => hasMany(Part) }) {}
        class Part extends models.model("parts", { id: t.integer().primaryKey(), code: t.text().references("bins.code"), bin: () => belongsTo(Bin) }) {}
        class Slot extends models.model("slots", { n: t.integer().primaryKey(), code }) {}
        class Word extends models.model("words", { code }) {}
        await run(
          "CREATE TABLE bins (code TEXT COLLATE RTRIM PRIMARY KEY, size INT)",
          "CREATE TABLE parts (id INT PRIMARY KEY, code TEXT)",
          "CREATE TABLE slots (n INT, code TEXT COLLATE RTRIM, PRIMARY KEY (n, code))",
          "CREATE TABLE words (code TEXT PRIMARY KEY)",
          ...["bins", "slots"].map((name) => `CREATE TRIGGER pad_${name} AFTER INSERT ON ${name} BEGIN UPDATE ${name} SET code = code || '  ' WHERE rowid = new.rowid; END`),
        );
        const bins = [new Bin({ code: "a a", parts: [new Part({ id: 1 })] }), new Bin({ code: "b", parts: [new Part({ id: 2 })] })];
        const slots = [new Slot({ n: 1, code: "a" }), new Slot({ n: 2, code: "a" })];
        own.addAll([...bins, ...slots]);
        await own.commit();
        """

    Scenario: An object takes the padding that its row was given, by one further statement for each model
      Then `await cost(() => own.query(Bin).untracked().count())` is `[2, 1]`
      And `await cost(async () => (await own.query(Bin).untracked().all()).length)` is `[2, 1]`
      And `await cost(async () => (await own.query(Bin).plain().all()).length)` is `[2, 1]`
      And `await cost(() => own.query(Bin, Slot).join(Slot, Slot.c.n.gt(0)).orderBy(Bin.c.code, Slot.c.n).all())` is `[bins.flatMap((bin) => slots.map((slot) => [bin, slot])), 3]`
      And `[...bins, ...slots].map((each) => inspect(each).identity)` is `[["a a  "], ["b  "], [1, "a  "], [2, "a  "]]`
      And `[bins[0].code, slots[0].code, [...own.dirty]]` is `["a a  ", "a  ", []]`
      And `await cost(() => own.query(Bin).orderBy(Bin.c.code).all())` is `[bins, 1]`
      And `await cost(async () => (await fresh().query(Bin).all()).length)` is `[2, 1]`

    Scenario: An object is recognised beneath a join, and keeps a key that was assigned since
      When I run `bins[1].code = "c"`
      Then `(await own.query(Part).options(joinedLoad(Part.c.bin)).orderBy(Part.c.id).all()).map(({ bin }) => bin)` is `bins`
      And `[bins[1].code, inspect(bins[1]).history("code").deleted]` is `["c", ["b  "]]`

    Scenario: Lists find their members though their owners' rows are padded
      When I run `for (const bin of bins) own.expire(bin, ["parts"]);`
      Then `(await Promise.all(bins.map((bin) => bin.$load("parts")))).map((parts) => parts.map(({ id }) => id))` is `[[1], [2]]`

    Scenario: Where padding counts, rows that differ by it are different objects
      Given short is `own.add(new Word({ code: "a" }))`
      And I run `await own.commit(); await run("INSERT INTO words VALUES ('a ')");`
      When words is `await own.query(Word).orderBy(Word.c.code.desc()).all()`
      Then `[words.map(({ code }) => code), words[1]]` is `[["a ", "a"], short]`
      And `await cost(() => own.query(Word).orderBy(Word.c.code.desc()).all())` is `[words, 1]`
