@requires:builtInFamily @requires:onUpdateClause
Feature: Reflecting a MySQL or MariaDB database that someone else made

  The inspector reads information_schema. A complete reflection also reads SHOW CREATE, for what only that tells, and
  names in a warning what no declaration can say.

  Background:
    Given own is `await connect(newEngine())`
    And I run:
      """js
      const run = async (...statements) => { for (const statement of statements) await own.executeDriverSql(statement); };
      const looked = inspect(own);
      const named = (all) => Object.fromEntries(all.map(({ name, ...rest }) => [name, rest]));
      const rows = async (sql, values = untyped([])) => (await own.executeDriverSql(sql, [...values])).all().map((row) => [...row]);
      const exactly = async (schema) => named(await mysqlIntrospector.describeTables(rows, schema ?? (await looked.defaultSchemaName()), undefined, { exact: true }));
      """

  Scenario: Each type has its kind and size, and each default is SQL
    When I run:
      """js
      const usual = ["SMALLINT", "INT", "BIGINT", "SMALLINT UNSIGNED", "INT UNSIGNED", "BIGINT UNSIGNED", "BOOLEAN", "DECIMAL(12,10)", "DECIMAL(1,1)", "FLOAT", "DOUBLE", "CHAR(12)", "VARCHAR(120)", "VARBINARY(1)", "LONGTEXT", "LONGBLOB", "JSON", "DATE", "TIME", "DATETIME(6)"];
      const others = ["TINYINT", "TINYINT UNSIGNED", "MEDIUMINT", "YEAR", "TEXT", "BLOB", "CHAR(0)", "BINARY(0)", "TIMESTAMP(2) NULL", "DOUBLE UNSIGNED", "POINT", "ENUM('what?')"];
      const make = (name, types) => run(`CREATE TABLE ${name} (${types.map((type, at) => `c${at} ${type}`).join(", ")}, id INT PRIMARY KEY)`);
      await make("usual", usual);
      await make("others", others);
      await make("filled", ["SMALLINT DEFAULT 1", "BIGINT DEFAULT 2", "DECIMAL(2,1) DEFAULT 0.5", "DOUBLE DEFAULT 1.5", "BOOLEAN DEFAULT 1", "VARCHAR(20) DEFAULT 'CURRENT_TIMESTAMP'", "VARCHAR(9) DEFAULT '0x1'",
        "DATETIME DEFAULT '2024-01-31 10:00:00'", "VARCHAR(9) DEFAULT 'a\\\\b'", "ENUM('a\\nb', 'c\\rd', 'e\\0f', '')", "DATETIME DEFAULT CURRENT_TIMESTAMP", "VARCHAR(9) DEFAULT (concat('é', 'x'))", "INT AS (c0 + 1) STORED"]);
      const described = named(await looked.describeTables());
      const shapes = (name) => described[name].columns.slice(0, -1).map(({ type: { native, ...shape } }) => Object.values(shape).join(" "));
      const found = await reflect(own, { complete: true });
      """
    Then `shapes("usual")` is:
      """js
      ["smallint", "integer", "bigint", "integer true", "integer true true", "bigint true", "boolean", "decimal 12 10", "decimal 1 1", "float", "float", "varchar 12", "varchar 120", "binary 1", "text", "binary", "json", "date", "time 0", "timestamp 6"]
      """
    And `shapes("others")` is `["smallint", "smallint true", "integer", "smallint", "text", "binary", "text", "binary", "timestamp 2", "float", "unknown", "text"]`
    And `found.get("usual").columns.filter(({ type }) => type.native !== undefined || type.collation)` is `[]`
    And `found.get("usual").columns.flatMap(({ name, type }) => (type.bytes ?? type.fixed ?? type.unsigned ? [name + " " + type.name] : []))` is `["c3 smallint", "c4 integer", "c5 bigint", "c9 float", "c11 varchar"]`
    And `found.get("others").columns.filter(({ type }) => !type.native || type.fixed).map(({ name }) => name)` is `["id"]`
    And `described.filled.columns.map((column) => column.default)` matches:
      """js
      ["1", "2", "0.5", "1.5", "1", "'CURRENT_TIMESTAMP'", "'0x1'", "'2024-01-31 10:00:00'", "'a\\\\b'", undefined, /^current_timestamp/i, /^concat\(\w*'é',\w*'x'\)$/, undefined, undefined]
      """
    And `[described.filled.columns[9].type, described.filled.columns[12].computed]` matches `[{ values: ["a\nb", "c\rd", "e\0f", ""] }, { expression: /^\(?.c0. \+ 1\)?$/, stored: true }]`
    And `[described.usual.checkConstraints, Object.keys(described.usual.columns[14]), Object.keys(described.usual.columns[16])]` is `[[], ["name", "type", "nullable"], ["name", "type", "nullable"]]`
    And `described.usual` matches `{ comment: undefined, definition: undefined, query: undefined, unreadable: undefined, uncarried: undefined, triggers: undefined }`
    And `(await reflect(own, { only: Array(101).fill("usual") })).tables.length` is `1`

  Scenario: An index that InnoDB made for a foreign key is no part of a description, unless it would not be made again
    When I run:
      """js
      await run(
        "CREATE TABLE z (id INT PRIMARY KEY, n INT, UNIQUE KEY pair (id, n))",
        `CREATE TABLE a (id VARCHAR(9), k INT AUTO_INCREMENT, b INT, c INT, d INT, e INT, f INT, g INT, h INT, spot POINT NOT NULL, PRIMARY KEY (id(3), b), KEY k (k), UNIQUE KEY bk (b, k), SPATIAL KEY spot (spot),
          KEY shared (c), KEY wider (c, b), UNIQUE KEY d (d), KEY e (e, b), KEY g (h), KEY mine (g),
          CONSTRAINT shared FOREIGN KEY (c) REFERENCES z (id) ON DELETE NO ACTION ON UPDATE RESTRICT, CONSTRAINT fk_d FOREIGN KEY (d) REFERENCES z (id) ON DELETE RESTRICT ON UPDATE NO ACTION,
          CONSTRAINT fk_e FOREIGN KEY (e) REFERENCES z (id), CONSTRAINT fk_g FOREIGN KEY (g) REFERENCES z (id), CONSTRAINT lone FOREIGN KEY (f) REFERENCES z (id) ON DELETE CASCADE)`,
        "CREATE TABLE b (id INT AUTO_INCREMENT PRIMARY KEY, up INT, n INT, KEY other (n), FOREIGN KEY (up) REFERENCES z (id))",
      );
      const [plain, exact] = [named(await looked.describeTables()), await exactly()];
      const idle = own.flavor.name === "mariadb" ? [{ onUpdate: "no action" }, { onDelete: "no action" }] : [{ onDelete: "restrict" }, { onUpdate: "restrict" }];
      """
    Then `[plain.a, plain.b].map(({ indexes }) => indexes.map(({ name }) => name))` is `[["bk", "d", "e", "g", "k", "mine", "spot", "wider"], ["other"]]`
    And `[exact.a, exact.b].map(({ indexes }) => indexes.filter(({ implicit }) => implicit).map(({ name }) => name))` is `[["shared"], ["up"]]`
    And `[named(exact.a.indexes).lone, named(exact.a.indexes).spot]` is `[undefined, { unique: false, parts: [{ column: "spot" }], using: "spatial" }]`
    And `[plain.a.primaryKey, plain.b.primaryKey]` is `[{ columns: ["id", "b"], parts: [{ column: "id", prefix: 3 }, { column: "b" }] }, { columns: ["id"] }]`
    And `[plain.a.columns[1].autoincrement, plain.a.columns[3].autoincrement, plain.b.columns[0].autoincrement]` is `[true, undefined, undefined]`
    And `exact.a.foreignKeys.map(({ stated }) => stated)` is `[idle[0], undefined, undefined, undefined, idle[1]]`
    And `plain.a.foreignKeys.map(({ stated, onDelete, onUpdate }) => stated ?? onDelete ?? onUpdate)` is `[undefined, undefined, undefined, "cascade", undefined]`

  @requires:schemas
  Scenario: Options, clauses and views are read from SHOW CREATE, and a view names no database but another
    When I run:
      """js
      const hiding = own.flavor.name === "mariadb" ? "IGNORED" : "INVISIBLE";
      const home = await looked.defaultSchemaName();
      await run(
        `CREATE TABLE a (id INT COMMENT 'INVISIBLE \\\\ '' INVISIBLE', \x60i\x60\x60d\x60 INT INVISIBLE, s VARCHAR(9), u VARCHAR(9) COLLATE latin1_general_ci, PRIMARY KEY (id) USING BTREE,
          KEY s (s) USING BTREE ${hiding}, UNIQUE KEY id (u) USING BTREE, KEY plain (id)) COLLATE latin1_bin ROW_FORMAT=COMPACT MAX_ROWS=120 STATS_PERSISTENT=1`,
        "CREATE TABLE parts (id INT PRIMARY KEY) COLLATE latin1_bin PARTITION BY HASH (id) PARTITIONS 2",
        `CREATE TABLE ${secondSchema}.far (id INT PRIMARY KEY)`,
        `CREATE VIEW v AS SELECT id, '\x60${home}\x60.\x60a\x60' AS said, u AS ${home} FROM a`,
        `CREATE ALGORITHM=MERGE SQL SECURITY INVOKER VIEW ${secondSchema}.w AS SELECT id FROM ${secondSchema}.far WITH CASCADED CHECK OPTION`,
        "CREATE VIEW broken AS SELECT id FROM parts", "ALTER TABLE parts RENAME TO logs",
      );
      const [plain, exact, far] = [named(await looked.describeTables()), await exactly(), await exactly(secondSchema)];
      const bare = (sql) => sql.replace(/[\x60"]/g, "");
      """
    Then `plain.a.options` is `{ charset: "latin1", collate: "latin1_bin", rowFormat: "COMPACT", maxRows: 120, statsPersistent: 1 }`
    And `[plain.a, exact.a].map(({ columns }) => columns.map(({ collation, clause }) => collation ?? clause).filter((one) => one !== "latin1_bin"))` matches `[{ length: 4, 0: undefined, 3: "latin1_general_ci" }, { 0: undefined, 1: "INVISIBLE" }]`
    And `exact.a.indexes.map(({ name, using, clause }) => [name, using, clause])` is `[["id", "btree", undefined], ["plain", undefined, undefined], ["s", "btree", hiding]]`
    And `[exact.a, exact.logs]` matches `[{ primaryKey: { clause: "USING BTREE" }, partitionBy: undefined, uncarried: undefined }, { primaryKey: { clause: undefined }, partitionBy: /^HASH \(.id.\)\sPARTITIONS 2$/, uncarried: undefined }]`
    And `plain.logs.uncarried` is `["the partitions"]`
    And `[plain.v.query, exact.v.definition].map(bare)` is `Array(2).fill("select a.id AS id,'" + home + ".a' AS said,a.u AS " + home + " from a")`
    And `[plain.v, exact.v]` matches `[{ kind: "view", comment: undefined, options: undefined, columns: [{}, { collation: undefined }, { collation: undefined }] }, { query: undefined, options: undefined }]`
    And `[far.w.options, bare(far.w.definition).endsWith("from " + secondSchema + ".far"), (await looked.describeTable("w", { schema: secondSchema })).query]` is `[{ algorithm: "MERGE", security: "INVOKER", checkOption: "CASCADED" }, true, undefined]`
    And `exact.broken.unreadable` matches `/invalid table/`
    And `[await looked.tableNames(), await looked.viewNames(), Object.keys(plain), Object.keys(exact)]` is `[["a", "logs"], ["broken", "v"], ["a", "broken", "logs", "v"], ["a", "broken", "logs", "v"]]`

  @requires:schemas @requires:ownSession
  Scenario: Routines, triggers and events are given without their definer, with a warning where their SQL mode matters
    When I run:
      """js
      const under = (mode, ...statements) => run(`SET sql_mode = '${mode}'`, ...statements);
      await under("STRICT_ALL_TABLES", "CREATE TABLE a (id INT PRIMARY KEY)", `CREATE PROCEDURE ${secondSchema}.far() SELECT 1`, "CREATE TRIGGER t1 BEFORE UPDATE ON a FOR EACH ROW SET NEW.id = 1");
      await under("ANSI_QUOTES", 'CREATE PROCEDURE quoted() SELECT 1 AS "n"');
      await under("PIPES_AS_CONCAT,HIGH_NOT_PRECEDENCE,NO_BACKSLASH_ESCAPES", "CREATE PROCEDURE pipes() SELECT 'a' || 'b'", "CREATE PROCEDURE negated() SELECT not 1", "CREATE PROCEDURE slashed() SELECT '\\'", "CREATE PROCEDURE harmless() SELECT 1 | 2 AS knot, 3 AS note");
      await under("STRICT_ALL_TABLES", "CREATE EVENT nightly ON SCHEDULE EVERY 1 DAY DISABLE DO SELECT 1");
      const objects = named(await looked.objects().finally(() => run("DROP EVENT nightly")));
      """
    Then a warning says "the SQL mode ANSI_QUOTES of the procedure "quoted""
    And a warning says "the SQL mode PIPES_AS_CONCAT of the procedure "pipes""
    And a warning says "the SQL mode HIGH_NOT_PRECEDENCE of the procedure "negated""
    And a warning says "the SQL mode NO_BACKSLASH_ESCAPES of the procedure "slashed""
    And `objects` matches:
      """js
      {
        nightly: { kind: "event", table: undefined, sql: { mysql: /^CREATE EVENT .nightly. ON SCHEDULE EVERY 1 DAY/ } },
        quoted: { kind: "procedure", sql: { mysql: /^CREATE PROCEDURE "quoted"\(/ } },
        t1: { kind: "trigger", table: "a", sql: { mysql: /^CREATE TRIGGER \W?t1\W? BEFORE UPDATE ON \W?a\W? FOR/ } },
      }
      """
    And `untyped(await looked.objects({ schema: secondSchema }))[0].sql.mysql.replace(/[\x60"]/g, "").split("(")[0]` is `"CREATE PROCEDURE " + secondSchema + ".far"`

  # A cluster whose DDL preempts has no cached sequences.
  @requires:sequences @requires:!ddlPreempts
  Scenario: MariaDB's sequences, versioned tables, periods and checks of a column are described
    When I run:
      """js
      await run(
        "CREATE SEQUENCE plain", "CREATE SEQUENCE down INCREMENT BY -1", "CREATE SEQUENCE up START WITH 5 INCREMENT BY 2 MINVALUE 2 MAXVALUE 9007199254740993 CACHE 3 CYCLE",
        "CREATE TABLE a (id INT PRIMARY KEY, n BIGINT DEFAULT (NEXT VALUE FOR plain) CHECK (n > 0), u UUID INVISIBLE WITHOUT SYSTEM VERSIONING, s TEXT CHECK (json_valid(s)), CONSTRAINT id CHECK (id > 0)) WITH SYSTEM VERSIONING",
        "CREATE TABLE b (id INT PRIMARY KEY, s DATE, e DATE, PERIOD FOR p (s, e)) ENGINE=Aria",
      );
      const [plain, exact] = [named(await looked.describeTables()), await exactly()];
      """
    Then `(await looked.objects()).map((one) => [one.name, untyped(one).options])` is:
      """js
      [["down", { increment: -1 }], ["plain", undefined], ["up", { start: 5, increment: 2, minValue: 2, maxValue: 9007199254740993n, cache: 3, cycle: true }]]
      """
    And `[await looked.tableNames(), await looked.sequences()]` is `[["a", "b"], [{ name: "down" }, { name: "plain" }, { name: "up" }]]`
    And `[plain.a.options, plain.b.options]` matches `[{ systemVersioning: true, engine: undefined }, { engine: "Aria", systemVersioning: undefined }]`
    And `exact.a.columns.slice(1)` matches `[{ default: /^nextval\(.plain.\)$/ }, { type: { kind: "uuid" }, clause: "INVISIBLE WITHOUT SYSTEM VERSIONING" }, { type: { kind: "text" } }]`
    And `plain.a.columns[1].default` matches `/^nextval\(.+\..plain.\)$/`
    And `[plain.a, exact.a].map(({ checkConstraints }) => (({ id, n }) => [id.column, n.column, n.clause])(named(checkConstraints)))` is `[[undefined, undefined, undefined], [undefined, "n", undefined]]`
    And `exact.b.uncarried` matches `[/^"PERIOD FOR .p. /]`

  @requires:!sequences
  Scenario: MySQL's indexes on expressions, idle checks and spatial references are described
    When I run:
      """js
      await run(`CREATE TABLE a (id INT PRIMARY KEY, s VARCHAR(9), b VARBINARY(2) DEFAULT 0x41, spot POINT SRID 4326, UNIQUE KEY folded (id, (concat(s, 'é'))), FULLTEXT KEY words (s) WITH PARSER ngram,
        CONSTRAINT idle CHECK (id > 0) NOT ENFORCED, CONSTRAINT live CHECK (id > 1), CONSTRAINT rest CHECK (id > 2) NOT ENFORCED)`);
      return (await exactly()).a;
      """
    Then `result.indexes` matches `[{ parts: [{ column: "id" }, { expression: /^concat\(.s.,\w+'é'\)$/ }] }, { using: "fulltext", clause: /^WITH PARSER .ngram.$/ }]`
    And `[result.uniqueConstraints, result.columns[2].default, result.columns[3].clause]` is `[[], "0x41", "SRID 4326"]`
    And `named(result.checkConstraints)` matches `{ idle: { clause: "NOT ENFORCED" }, live: { clause: undefined }, rest: { clause: "NOT ENFORCED" } }`
