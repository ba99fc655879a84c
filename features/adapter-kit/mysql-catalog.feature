Feature: The MySQL introspector over any driver

  An adapter for another driver reuses mysqlIntrospector, which needs only a function that runs a query. MySQL 8 prints
  its catalog otherwise than MariaDB does, and a server's settings change it further. Here the catalog is only pretended.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const server = (views = {}, shown = {}, collation = "utf8mb4_0900_ai_ci") => async (sql) => {
        if (sql.startsWith("SELECT version()")) return [["8.4.2", "db", collation, "utf8mb4_0900_ai_ci"]];
        if (sql === "SELECT database()") return [["db"]];
        if (sql.startsWith("SHOW CREATE")) return [shown[sql.match(/\.\W(.*)\W$/)[1]]];
        const [, list, view] = sql.match(/^SELECT (.*?)\s+FROM.*?information_schema\.(\w+)/s);
        const value = (row, item) => (item.startsWith("CASE") ? (row.column_default === undefined ? "NO" : null) : row[item.replace(/^\w\./, "")]);
        return (views[view] ?? []).map((row) => list.split(/,\s+/).map((item) => value({ table_name: "a", ...row }, item)));
      };
      const usual = { table_type: "BASE TABLE", engine: "InnoDB", table_collation: "utf8mb4_0900_ai_ci" };
      const described = async (views = {}, text = "", collation = untyped(undefined)) => {
        const query = server({ tables: [usual], columns: [{ column_name: "id", column_type: "int" }], ...views }, { a: ["a", text.replaceAll("~", "\x60")] }, collation);
        return (await mysqlIntrospector.describeTables(query, "db", undefined, { exact: text !== "" }))[0];
      };
      const columns = async (...rows) => (await described({ columns: rows.map(([column_type, column_default, extra]) => ({ column_name: "c", column_type, column_default, extra })) })).columns;
      """

  Scenario: MySQL 8 prints a default bare and an expression escaped, and both are given as SQL
    Given defaults is `async (...rows) => (await columns(...rows)).map((column) => column.default)`
    Then `await defaults(["smallint", "1"], ["int", "2"], ["bigint", "3"], ["decimal(2,1)", "0.5"], ["double", "1.5"], ["tinyint(1)", "0"], ["bit(2)", "b'1'"], ["int"])` is `["1", "2", "3", "0.5", "1.5", "0", "b'1'", undefined]`
    And `await defaults(["text", "it's a\\b"], ["text", "NULL"], ["text", ""], ["text", "CURRENT_TIMESTAMP"], ["text", "0x41"], ["enum('bit')", "bit"])` is `["'it''s a\\\\b'", "'NULL'", "''", "'CURRENT_TIMESTAMP'", "'0x41'", "'bit'"]`
    And `await defaults(["datetime", "CURRENT_TIMESTAMP"], ["datetime", "2024-01-31 10:00:00"], ["binary(2)", "0x4A"], ["binary(4)", "0x4Z"], ["binary(4)", "a0x4"])` is `["CURRENT_TIMESTAMP", "'2024-01-31 10:00:00'", "0x4A", "'0x4Z'", "'a0x4'"]`
    And `await defaults(...["lower(\\'\u00c3\u00a9\\\\\\')", "lower(\\'é\\')", "lower(\\'\u0141\\')"].map((text) => ["text", text, "DEFAULT_GENERATED"]))` is `["lower('é\\')", "lower('é')", "lower('\u0141')"]`
    And `(await columns(["datetime(3)", undefined, "on update CURRENT_TIMESTAMP(3)"], ["enum('\\Z','\\\\')"], ["decimal(2,3)"], ["decimal"], ["serial_text"], ["blobby"], ["binary_x"], ["settle"], ["reset"], ["xblob"], ["xbinary"], ["texts"]))` matches:
      """js
      [{ onUpdate: "CURRENT_TIMESTAMP(3)" }, { type: { values: ["\x1a", "\\"] } }, { type: { kind: "decimal", precision: undefined } }, { type: { kind: "decimal", precision: undefined } }, ...Array(8).fill({ type: { kind: "unknown" } })]
      """

  Scenario: What MySQL 8 prints only in SHOW CREATE, or inside a versioned comment, is read
    When I run:
      """js
      return described({
        columns: [{ column_name: "id", column_type: "point" }, { column_name: "doc", column_type: "json" }, { column_name: 'q"t', column_type: "text" }, { column_name: "unseen", column_type: "int" }],
        statistics: [{ index_name: "e", non_unique: 0, column_name: "id" }, { index_name: "e", non_unique: 0, expression: "lower(\\'x\\')" }, { index_name: "w", non_unique: 1, column_name: "doc", index_type: "FULLTEXT" },
          { index_name: "v", non_unique: 1, column_name: "doc", index_type: "VECTOR" }, { index_name: "h", non_unique: 1, column_name: "id" }],
        table_constraints: ["idle", "live", "rest"].map((constraint_name) => ({ constraint_name, check_clause: "id <> \\'x\\'" })),
        key_column_usage: [{ constraint_name: "k", column_name: "doc", referenced_table_schema: "db", referenced_table_name: "a", referenced_column_name: "id" }],
        referential_constraints: [{ constraint_name: "k", delete_rule: "RESTRICT", update_rule: "NO ACTION" }],
      }, [
        "CREATE TABLE ~a~ (", "  ~id~ point /*!80003 SRID 4326 */ /*!80023 INVISIBLE */,", "  ~doc~ json CHARACTER SET utf8mb4 COLLATE utf8mb4_bin COMMENT 'a\\' INVISIBLE',", '  "q""t" text CHARACTER SET latin1 COLLATE latin1_bin,',
        "  FULLTEXT KEY ~w~ (~doc~) KEY_BLOCK_SIZE=16 /*!50100 WITH PARSER ~ngram~ */ ,", "  KEY ~h~ (~id~) USING HASH /*!80000 INVISIBLE */,",
        "  CONSTRAINT ~idle~ CHECK (1) /*!80016 NOT ENFORCED */,", "  CONSTRAINT ~live~ CHECK (~NOT ENFORCED */~),", "  CONSTRAINT ~rest~ CHECK (1) /*!80016 NOT ENFORCED */",
        ") /*!50100 TABLESPACE ~mine~ */", "/*!50100 PARTITION BY KEY ()", "(PARTITION p TABLESPACE = ~innodb_system~) */",
      ].join("\n"));
      """
    Then `result.columns.map(({ clause, charset, collation }) => [clause, charset, collation].filter(Boolean))` is `[["SRID 4326 INVISIBLE"], [], ["latin1", "latin1_bin"], []]`
    And `result.indexes` is:
      """js
      [
        { name: "e", unique: true, parts: [{ column: "id" }, { expression: "lower('x')" }] },
        { name: "w", unique: false, parts: [{ column: "doc" }], using: "fulltext", clause: "KEY_BLOCK_SIZE=16 WITH PARSER \x60ngram\x60" },
        { name: "v", unique: false, parts: [{ column: "doc" }], using: "vector" },
        { name: "h", unique: false, parts: [{ column: "id" }], using: "hash", clause: "INVISIBLE" },
      ]
      """
    And `result.checkConstraints` is `["idle", "live", "rest"].map((name) => ({ name, expression: "id <> 'x'", ...(name !== "live" && { clause: "NOT ENFORCED" }) }))`
    And `[result.uniqueConstraints, result.foreignKeys[0].stated, result.partitionBy, result.options]` is `[[], { onDelete: "restrict" }, "KEY ()\n(PARTITION p)", undefined]`
    And `result.uncarried` matches `[/^"\) .* TABLESPACE .mine. \*\/"$/]`
    And `(await described({}, "CREATE TABLE ~a~ (\n  ~s~ timestamp AS ROW START,\n  ~e~ timestamp AS ROW END,\n  KEY (~p~ WITHOUT OVERLAPS)\n) TABLESPACE ~innodb_system~")).uncarried.length` is `3`

  Scenario: A table says its collation where a new one would get another, and its options in their own types
    Then `await Promise.all(["latin1_bin", "utf8mb4_bin"].map(async (collation) => (await described({}, "", collation)).options))` is `[undefined, { charset: "utf8mb4", collate: "utf8mb4_0900_ai_ci" }]`
    And `(await described({ tables: [{ ...usual, create_options: "COMPRESSION=\"a b\" \x60PAGE_COMPRESSED\x60='o n' a=1x b=x1 c=it's" }] })).options` is `{ compression: "a b", pageCompressed: "o n", a: "1x", b: "x1", c: "it's" }`
    And `(await described({ columns: [] }, "unread")).unreadable` is `"it has no column that this user may read"`
    And `await Promise.all([["db", 0], [null, 1]].map((row) => mysqlIntrospector.naming(async () => [row])))` is `[{ defaultSchema: "db", ignoresCase: false }, { defaultSchema: undefined, ignoresCase: true }]`

  Scenario: A view keeps its list of columns, under either kind of quotes
    Given viewed is `(text, view_definition = "select 1") => described({ tables: [{ table_type: "VIEW" }], views: [{ view_definition }] }, text)`
    Then `await viewed('CREATE ALGORITHM=UNDEFINED DEFINER="a""b"@"%" SQL SECURITY DEFINER VIEW "db"."a" ("x","y") AS select "db"."t"."c", "db"\nfrom "db"."t"')` matches `{ options: { columns: '"x","y"', algorithm: undefined, security: undefined }, definition: 'select "t"."c", "db"\nfrom "t"' }`
    And `(await viewed("CREATE ALGORITHM=MERGE DEFINER=~role~ SQL SECURITY DEFINER VIEW ~a~ AS select 'x\\' ~db~.~t~', ~other~.~t~.~c~")).definition` is `"select 'x\\' \x60db\x60.\x60t\x60', \x60other\x60.\x60t\x60.\x60c\x60"`
    And `await viewed("CREATE SOMETHING ELSE")` matches `{ definition: "select 1", options: undefined }`
    And `(await viewed("CREATE ALGORITHM=MERGE SQL SECURITY DEFINER VIEW ~a~ AS select 2", "")).definition` is `undefined`

  Scenario: An object that cannot be read or declared is named, and one of another database is told its place
    When I run:
      """js
      const read = (schema, kind, text, mode = "") => mysqlIntrospector.describeObjects(server({ routines: [{ kind, name: "o" }] }, { o: ["o", mode, text] }), schema);
      const placed = async (text) => untyped((await read("a\x60b", "function", text)).objects[0]).sql.replaceAll("\x60", "~");
      """
    Then `await read("db", "package", "CREATE PACKAGE o")` is `{ objects: [], uncarried: ['the package "o"'] }`
    And `await read("db", "function", null)` is `{ objects: [], uncarried: ['the function "o", which this user may not read'] }`
    And `(await read("db", "function", "CREATE FUNCTION o()", "STRICT_ALL_TABLES,ORACLE")).uncarried` is `['the SQL mode ORACLE of the function "o"']`
    And `(await read("db", "trigger", 'CREATE DEFINER="u"@"h" TRIGGER "o""p" BEFORE UPDATE ON \x60t\x60 FOR EACH ROW SET x = 1', "ANSI_QUOTES")).objects` is:
      """js
      [{ kind: "trigger", name: "o", sql: 'CREATE TRIGGER \x60o"p\x60 BEFORE UPDATE ON \x60t\x60 FOR EACH ROW SET x = 1' }]
      """
    And `await Promise.all(["CREATE AGGREGATE FUNCTION o ()", "create trigger if not exists o x", "CREATE TRIGGER db.o x"].map(placed))` is `["CREATE AGGREGATE FUNCTION ~a~~b~.o ()", "create trigger if not exists ~a~~b~.o x", "CREATE TRIGGER db.o x"]`
