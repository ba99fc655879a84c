Feature: A diagnosis finds the columns of a broken constraint

  A database reports a constraint in its own words, often under a name that it made up. `columnsIn` of a built-in
  dialect's diagnosis matches that report with the declared table, and gives nothing where it cannot be sure.

  Background:
    Given I run:
      """js
      const [n, kind] = [t.integer(), t.enum(["x"])];
      const lots = new Catalog().table("lots", { id: n.primaryKey(), a: n, b: n, c: n, kind, odd: n.named('o"d, d') }, {
        constraints: (c) => [
          unique([c.a, c.b]), unique([c.a, c.c]), unique([c.a, c.id]), unique([c.b], { name: "named" }),
          check(c.c.gt(0), { name: "lots_b_check" }), check(c.c.lt(c.a), { name: "lots_chk_9" }), check(c.c.gt(1)), check(c.a.lt(c.b)), check(c.b.lt(c.c), { column: c.b }), check(c.a.lt(c.id)),
        ],
      });
      const keysBy = (classify, flavor) => (error) => classify(error).columnsIn?.(lots, flavor)?.map(({ key }) => key).join();
      """

  Scenario: PostgreSQL lists a key's columns in its detail, and names a check after its one column or else its table
    Given keys is `(code, constraint, more) => keysBy(classifyPostgresqlError, postgresqlFlavor)({ code, table: "lots", constraint, ...more })`
    Then `['Key (a, kind)=(1, (2)=(3)) already exists.', 'Key ("o""d, d", id)=(1, 2)', "Key (a, lower(b))=(1, 2)", "Key (a, z)=(1, 2)", "Hidden", undefined].map((detail) => keys("23505", "k", { detail }))` is `["a,kind", "odd,id", ...Array(4).fill(undefined)]`
    And `["insert or update, not update or delete", "update or delete on"].map((message) => keys("23503", "k", { message, detail: "Key (a)=(1)" }))` is `["a", ""]`
    And `keys("23505", "k", { message: "update or delete", detail: "Key (a)=(1)" })` is `"a"`
    And `["lots_a_check", "lots_a_check12", "lots_check", "lots_check1", "lots_check2"].map((name) => keys("23514", name))` is `["a", "a", "b,c", "a,b", "a,id"]`
    And `["lots_b_check", "lots_check3", "other_check", "lots_checked", "k"].map((name) => keys("23514", name))` is `Array(5).fill(undefined)`
    And `[keys("23505", undefined, { detail: "Key (a)=(1)" }), keys("23505", "k", { table: undefined, detail: "Key (a)=(1)" }), keys("23514", undefined, { constraint_name: "lots_a_check" })]` is `[undefined, undefined, "a"]`
    And `[classifyPostgresqlError({ code: "23502", table: "lots" }).table, classifyPostgresqlError({ code: "23514", table: "lots", constraint: "k" }).table]` is `["lots", "lots"]`

  Scenario: MySQL names a key after its first column, and numbers the checks
    Given keys is `(errno, message) => keysBy(classifyMysqlError, mysqlFlavor)({ errno, message })`
    Then `["PRIMARY", "a", "lots.a_2", "a_3", "named", "b"].map((name) => keys(1062, `Duplicate entry '1' for key '${name}'`))` is `["id", "a,b", "a,c", "a,id", "b", undefined]`
    And `["lots_chk_1", "lots_chk_2", "lots_chk_number_3", "lots_chk_04", "CONSTRAINT_1", "CONSTRAINT_2", "lots.b", "lots.a"].map((name) => keys(3819, `Check constraint '${name}' is violated.`))` is:
      """js
      ["b,c", "kind", "c", "a,b", "kind", "c", "b,c", "a"]
      """
    And `["lots_chk_9", "other_chk_1", "lots_chk_1x", "XCONSTRAINT_1", "other.a"].map((name) => keys(3819, `Check constraint '${name}' is violated.`))` is `Array(5).fill(undefined)`
    And `keys(3819, "no name")` is `undefined`
    And `[[1452, "`a`, `kind`"], [1451, "`a`"], [1217, "`a`"], [1452, "`a`, `z`"]].map(([errno, names]) => keys(errno, `FOREIGN KEY (${names}) REFERENCES x`))` is `["a,kind", "", "", undefined]`
    And `[keys(1452, "cut short"), keys(1048, "FOREIGN KEY (`a`) REFERENCES")]` is `[undefined, undefined]`

  Scenario: SQLite's errors are told apart by their codes or else their words, and name columns or quote a check
    Given said is `(message, code) => classifySqliteError({ message, code })`
    And keys is `(message) => keysBy(classifySqliteError, sqliteFlavor)({ message })`
    Then `["CONSTRAINT_UNIQUE", "CONSTRAINT_PRIMARYKEY", "CONSTRAINT_ROWID", "CONSTRAINT_FOREIGNKEY", "CONSTRAINT_NOTNULL", "CONSTRAINT_CHECK", "CONSTRAINT_DATATYPE", "MISMATCH", "TOOBIG", "BUSY_SNAPSHOT", "INTERRUPT", "BUSY", "LOCKED_VTAB", "NOT_SQLITE_BUSY"].map((code) => said("", "SQLITE_" + code).kind)` is:
      """js
      ["unique", "unique", "unique", "foreignKey", "notNull", "check", "data", "data", "data", "serialization", "cancelled", "lockTimeout", "lockTimeout", "other"]
      """
    Given wordings is `["FOREIGN KEY constraint failed", "UNIQUE constraint failed", "NOT NULL constraint failed", "CHECK constraint failed", "integer overflow", "malformed JSON", "The database connection is not open"]`
    Then `wordings.map((words) => said("SQLITE_ERROR: SQLITE_X: " + words).kind)` is `["foreignKey", "unique", "notNull", "check", "data", "data", "disconnect"]`
    And `wordings.map((words) => said("no such table: " + words).kind)` is `Array(7).fill("other")`
    And `["bad JSON path: 'secret'", "fts5: near 'secret'", "no such column: 'a' SQLITE_X: b", "near cannot VACUUM from within a transaction"].map((words) => said(words).message)` is:
      """js
      ["bad JSON path: (value hidden)", "fts5: near (value hidden)", "no such column: 'a' SQLITE_X: b", "near cannot VACUUM from within a transaction"]
      """
    And `[said("cannot VACUUM from within a transaction"), said("cannot change into wal mode from within a transaction")]` matches `Array(2).fill({ kind: "other", message: /transaction\. Run it on engine.connect\(\{ autocommit: true \}\)/ })`
    And `["CHECK constraint failed: named", "UNIQUE constraint failed: index 'by a'", "CHECK constraint failed: a > 0", "x CHECK constraint failed: a", "failed: index 'a' b"].map((words) => said(words).constraint)` is `["named", "by a", undefined, undefined, undefined]`
    And `["NOT NULL constraint failed: lots.kind", "UNIQUE constraint failed: lots.a, lots.b", "x UNIQUE constraint failed: lots.a"].map((words) => [said(words).column, said(words).table])` is `[["kind", "lots"], [undefined, "lots"], [undefined, undefined]]`
    And `["UNIQUE constraint failed: lots.a, lots.b", "UNIQUE constraint failed: lots.a, lots.z", "UNIQUE constraint failed: index 'a'", "UNIQUE constraint failed", "FOREIGN KEY constraint failed"].map(keys)` is `["a,b", ...Array(4).fill(undefined)]`
    And `['"a" < "b"', "a", "b", "kind", "lots_b_check", "unknown"].map((text) => keys("CHECK constraint failed: " + text))` is `["a,b", "a", "b,c", "kind", undefined, undefined]`
    And `classifySqliteError("text")` matches `{ kind: "other", message: "text" }`

  Scenario: A driver that would run only the first of several SQLite statements can refuse them
    Given isOne is `(sql) => Promise.resolve(sql).then(checkOneSqliteStatement).then(() => true, (error) => error.name)`
    Then `await Promise.all(["a", "a;", "a ; ;\n", "'a; b' \"c; d\" `e; f` [g; h]", "a; -- b; c\n", "a; /* b;\n c */ ", "a; /* b; c", " create  temporary  trigger a begin b; c;  end;", "CREATE TRIGGER a BEGIN b;END"].map(isOne))` is `Array(9).fill(true)`
    And `await Promise.all(["a;b", "a;  b", "a; 'b'", "'a'; [b]", "a -- b\n; c", "a /* b */; c /* d */", "CREATE TRIGGER a BEGIN b; END; c", "a CREATE TRIGGER b; END"].map(isOne))` is `Array(8).fill("RangeError")`

  Scenario: A message keeps the names of tables and columns, and loses a value however it is worded
    Given my is `(errno, message) => classifyMysqlError({ errno, message })`
    And pg is `(code, message, more) => classifyPostgresqlError({ code, message, ...more })`
    Then `["'total'", "`total`", "`shop`.`lots`.`total`"].map((name) => my(1366, `Bad value: 'secret' for column ${name} at row 12`).message)` is:
      """js
      ["'total'", "`total`", "`shop`.`lots`.`total`"].map((name) => `Bad value: (value hidden) for column ${name} at row 12`)
      """
    And `my(1292, "Bad value: 'x for column `a` at row 1 secret'").message` is `"Bad value: (value hidden)"`
    And `[my(1366, "Bad value: 'x' for column 'total' at row 1").column, my(1292, "Bad Column 'x', Field 'y'").column, my(1054, "Unknown 'inactivity'").kind]` is `["total", undefined, "other"]`
    And `my(1062, "Duplicate entry 'x for key 'a.secret' y'")` matches `{ constraint: undefined, table: undefined, message: "Duplicate entry" }`
    And `my(1062, "Duplicate entry 'x' for key 'a.b' y' for key 'email'")` matches `{ constraint: "email", table: undefined }`
    And `my(1452, "fails (`shop`.`lots`, CONSTRAINT `fk`").table` is `"lots"`
    And `[my(1451, "").columnsIn(lots, mysqlFlavor), pg("23503", "update or delete", { table: "lots", constraint: "k" }).columnsIn(lots, postgresqlFlavor)]` is `[[], []]`
    And `[pg("22P02", "bad input: secret").message, pg("42601", "bad", { routine: "PreventInTransactionBlock" }).message, pg("25001", "bad", { routine: "PreventInTransactionBlock" }).kind]` is `["bad input: (value hidden)", "bad", "other"]`
    When named is `new Catalog().table("lots", { a: n, b: n }, { constraints: (c) => [check(c.a.gt(0)), check(c.a.gt(1), { name: "lots_chk_1" }), check(c.a.gt(2), { name: "b" })] })`
    Then `[my(3819, "Check constraint 'lots_chk_1'").columnsIn(named, mysqlFlavor), classifySqliteError(new Error("CHECK constraint failed: b")).columnsIn(named, sqliteFlavor)]` is `[undefined, undefined]`
    And `classifySqliteError(new Error("UNIQUE constraint failed: index 'by.a'")).table` is `undefined`
