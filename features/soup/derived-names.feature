@requires:builtInSqlite
Feature: What a soup derives from keys
  The kind and the name of a derived relationship follow from the schema alone, by the regular rules of English. With
  `uniqueKeys`, so does the key of a table that has no primary key. Each schema here is a database in memory.

  Background:
    Given I run:
      """js
      const memory = createEngine("sqlite://");
      const own = newSession({}, memory);
      /** A soup over these statements. One that is no statement is the definition of a table. */
      const over = async (statements = [""], options = {}) => {
        for (const each of statements) await memory.execute(text(/^[A-Z]+ /.test(each) ? each : `CREATE TABLE ${each}`));
        return soup(memory, { session: own, relationships: true, ...options });
      };
      /** The relationships of a class, with brackets after each list. */
      const related = (model = untyped(null)) =>
        Object.keys(model.c).filter((key) => !(key in model.table.c)).map((key) => key + (model.c[key].property.collection ? "[]" : "")).sort();
      const id = "id INTEGER PRIMARY KEY";
      """

  Scenario: A list is named by the plural of its table
    Given names is `["box", "class", "church", "dish", "city", "day", "note", "tags", "log2", "xray", "system", "chip"]`
    When db is `await over([`hubs (${id})`, ...names.map((name) => `${name} (${id}, hub_id INT REFERENCES hubs)`)])`
    Then `related(db.hubs).join(" ")` is `"boxes[] chips[] churches[] cities[] classes[] days[] dishes[] log2[] notes[] systems[] tags[] xrays[]"`

  Scenario: A reference whose column names no role is named by the singular of its target
    Given names is `["boxes", "classes", "churches", "dishes", "cities", "series", "Movies", "cookies", "species", "pies", "News", "alias", "status", "analysis", "address", "users", "staff", "newsletters", "boxes_sold", "cities_seen", "series_entries"]`
    When db is `await over([...names.map((name) => `${name} (${id})`), `leaves (${id}, ${names.map((name, i) => `k${i} INT REFERENCES ${name}`)})`])`
    Then `related(db.leaves).join(" ")` is `"Movie News address alias analysis box boxes_sold church cities_seen city class cookie dish newsletter pie series series_entry species staff status user"`

  Scenario: A column names its role in any style, and a name that is taken gives way
    When I run:
      """js
      const to = "INT REFERENCES users";
      const db = await over([
        `users (${id}, memos TEXT, slips TEXT, slips_by_user TEXT)`,
        `posts (${id}, a_id ${to}, "b id" ${to}, d_ID ${to}, eId ${to}, f_Id ${to}, gID ${to}, UUID ${to}, valid ${to}, h_id_old ${to})`,
        `memos (${id}, owner TEXT, owner_id ${to})`,
        `slips (${id}, user TEXT, user_user TEXT, user_id ${to})`,
        `steps (${id}, then_id INT REFERENCES steps)`,
      ]);
      """
    Then `related(db.posts)` is `["UUID_user", "a", "b", "d", "e", "f", "g", "h_id_old_user", "valid_user"]`
    And `related(db.memos)` is `["owner_user"]`
    And `related(db.slips)` is `["user_user_"]`
    And `related(db.users).filter((name) => !name.startsWith("posts"))` is `["memos_by_owner[]", "slips_by_user_[]"]`
    And `related(db.steps)` is `["steps_by_then[]", "then_"]`

  Scenario: Only a key that is unique in every row gives a single object
    When I run:
      """js
      const columns = `(${id}, user_id INT REFERENCES users, n INT)`;
      const db = await over([
        `users (${id})`,
        ...["cards", "drafts", "keys", "lamps", "pairs", "sums"].map((name) => `${name} ${columns}`),
        `badges (${id}, user_id INT UNIQUE REFERENCES users)`,
        "CREATE UNIQUE INDEX i1 ON cards (user_id)",
        "CREATE UNIQUE INDEX i2 ON drafts (user_id) WHERE n > 0",
        "CREATE INDEX i3 ON keys (user_id)",
        "CREATE UNIQUE INDEX i4 ON lamps (n)",
        "CREATE UNIQUE INDEX i5 ON pairs (user_id, n)",
        "CREATE UNIQUE INDEX i6 ON sums (user_id, abs(n))",
      ]);
      """
    Then `related(db.users)` is `["badge", "card", "drafts[]", "keys[]", "lamps[]", "pairs[]", "sums[]"]`

  Scenario: A link is a table of two foreign keys and nothing else, neither of them unique
    When I run:
      """js
      const [a, b] = ["ant_id INT REFERENCES ants", "bee_id INT REFERENCES bees"];
      const db = await over([
        `ants (${id})`, `bees (${id})`, `cows (${id})`, "loose (n INT UNIQUE)",
        `link1 (${a}, ${b})`,
        `link2 (${a}, ${b}, PRIMARY KEY (ant_id, bee_id))`,
        `noted (${a}, ${b}, note TEXT, PRIMARY KEY (ant_id, bee_id))`,
        `first (${a} PRIMARY KEY, ${b})`,
        `second (${a}, ${b} PRIMARY KEY)`,
        `trio (${a}, ${b}, cow_id INT REFERENCES cows, PRIMARY KEY (ant_id, bee_id, cow_id))`,
        "half (cow_id INT REFERENCES cows, n INT REFERENCES loose (n), PRIMARY KEY (cow_id, n))",
        "herd (leader_id INT REFERENCES cows, follower_id INT REFERENCES cows)",
      ]);
      """
    Then `related(db.ants)` is `["bees[]", "bees_by_link2[]", "first", "noteds[]", "seconds[]", "trios[]"]`
    And `related(db.bees)` is `["ants[]", "ants_by_link2[]", "firsts[]", "noteds[]", "second", "trios[]"]`
    And `related(db.cows)` is `["followers[]", "halfs[]", "leaders[]", "trios[]"]`
    And `[related(db.link2), related(db.half), related(db.trio)]` is `[[], ["cow"], ["ant", "bee", "cow"]]`

  Scenario: Keys of several columns are named by all of them, and a key within another gives no relationship
    When I run:
      """js
      const db = await over([
        `bins (${id}, shelf INT, UNIQUE (id, shelf))`, `racks (${id})`,
        `parts (${id}, bin_id INT REFERENCES bins, shelf INT REFERENCES racks, FOREIGN KEY (bin_id, shelf) REFERENCES bins (id, shelf))`,
        `moves (${id}, a_id INT, b_id INT, s INT, FOREIGN KEY (a_id, s) REFERENCES bins (id, shelf), FOREIGN KEY (b_id, s) REFERENCES bins (id, shelf))`,
      ]);
      """
    Then `related(db.parts)` is `["bin", "rack"]`
    And `related(db.moves)` is `["a_id_s_bin", "b_id_s_bin"]`
    And `related(db.bins)` is `["moves_by_a_id_s[]", "moves_by_b_id_s[]", "parts[]"]`

  Scenario: Deleting an object leaves to the database what a key's own rule does
    Given I run:
      """js
      const child = (rest = "") => `(${id}, user_id INT REFERENCES users ${rest})`;
      const db = await over([
        `users (${id})`, `gone ${child("ON DELETE CASCADE")}`, `sole ${child("ON DELETE CASCADE UNIQUE")}`, `freed ${child("ON DELETE SET NULL")}`, `kept ${child()}`,
        "INSERT INTO users VALUES (1), (2), (3)",
        ...["gone", "sole", "freed", "kept"].map((name) => `INSERT INTO ${name} VALUES (1, 1), (2, 2), (3, 3)`),
      ]);
      const rows = async (name = "") => (await db.execute(`SELECT user_id FROM ${name} ORDER BY id`)).scalars().all();
      const loaded = untyped([]);
      for (const name of ["gone", "sole", "freed", "kept"]) untyped(db.entity(name)).on("load", () => void loaded.push(name));
      """
    When I run `db.delete(untyped(await db.users.get(1))); await db.flush();`
    Then `loaded` is `["kept"]`
    And `await Promise.all(["gone", "sole", "freed", "kept"].map(rows))` is `[[2, 3], [2, 3], [null, 2, 3], [null, 2, 3]]`
    When I run:
      """js
      const user = untyped(await db.users.get(2));
      await Promise.all(["gones", "sole", "freeds"].map((key) => user.$load(key)));
      const child3 = untyped(await db.gone.get(3));
      await child3.$load("user");
      db.delete(user);
      db.delete(child3);
      await db.flush();
      """
    Then `await Promise.all(["gone", "sole", "freed"].map(rows))` is `[[], [3], [null, null, 3]]`
    And `await db.users.all()` matches `[{ id: 3 }]`

  Scenario: The unique key that stands in for a primary key is the narrowest that holds for every row
    When I run:
      """js
      const columns = "a INT NOT NULL, b INT NOT NULL, d TEXT NOT NULL";
      const db = await over([
        `keyed (${id}, a INT NOT NULL UNIQUE)`,
        `narrow (${columns}, UNIQUE (a, b), UNIQUE (d), UNIQUE (a, b, d))`,
        `mixed (${columns}, n INT, UNIQUE (a, n))`,
        `computed (${columns}, e INT NOT NULL AS (a + 1) STORED UNIQUE)`,
        ...["part", "plain", "folded", "summed"].map((name) => `${name} (${columns})`),
        "CREATE UNIQUE INDEX i1 ON part (a) WHERE b > 0",
        "CREATE INDEX i2 ON plain (a)",
        "CREATE UNIQUE INDEX i3 ON folded (d COLLATE NOCASE)",
        "CREATE UNIQUE INDEX i4 ON summed (a, abs(b))",
        "INSERT INTO keyed VALUES (1, 2)",
        "INSERT INTO narrow VALUES (1, 2, 'x')",
      ], { uniqueKeys: true });
      """
    Then `[inspect(await db.keyed.one()).identity, inspect(await db.narrow.one()).identity]` is `[[1], ["x"]]`
    And `db.mixed` fails with NoPrimaryKeyError
    And `db.computed` fails with NoPrimaryKeyError
    And `db.part` fails with NoPrimaryKeyError
    And `db.plain` fails with NoPrimaryKeyError
    And `db.folded` fails with NoPrimaryKeyError
    And `db.summed` fails with NoPrimaryKeyError

  Scenario: Generated models split names into words in any style
    When I run `over([`invoice_LINES (${id}, HTTPStatus INT, "line  2 text" INT, _lead_ INT, ean13Code INT, userIDs INT, "a-b" INT, "$cost" INT, URL INT, a_b INT)`])`
    And source is `await generateModels(memory)`
    Then `source` matches `/class InvoiceLines? /`
    And `[...source.matchAll(/^ +(\S+): t\b/gm)].map(([, key]) => key)` is `["id", "httpStatus", "line2Text", "lead", "ean13Code", "userIds", "aB", "cost", "url", "aB_"]`

  Scenario: Attributes that no object could bear are renamed, and displace no column
    When db is `await over([`odd (${id}, "then" INT, then_ INT, toJSON INT, "$a$" INT, "b$" INT, __proto__ INT, valueOf INT)`, `toJSON (${id})`, `__proto__ (${id})`])`
    Then `Object.keys(db.odd.c)` is `["id", "then__", "then_", "toJSON_", "_$a$", "b$", "__proto___", "valueOf_"]`
    And `[db.toJSON, "toJSON" in db, "odd" in db, "even" in db, "commit" in db, Symbol.iterator in db]` is `[undefined, false, true, false, true, false]`
    And `db.entity("toJSON").name` is `"MappedToJSON"`
    And `db.mapTo("__proto__", { tableName: "odd" })` fails with ArgumentError saying "__proto__"
