Feature: SQL text is read by its database's own rules of quoting

  A colon starts a parameter only in code, and a word such as UPDATE makes a write only there. What counts as a string, a
  quoted name or a comment differs between databases, so text is read by the rules of the one that it is compiled for.

  Background:
    Given the "printing" tables
    And I run:
      """js
      const flavors = [postgresqlFlavor, mysqlFlavor, sqliteFlavor];
      const found = (/** @type {any} */ source, /** @type {any} */ flavor) => text(source).compile(flavor).parameters({ a: "a", b: "b", é1: "é1", _c: "_c" }).join();
      const each = (/** @type {any} */ source) => flavors.map((flavor) => found(source, flavor));
      """

  Scenario: A colon in a string, a quoted name or a comment is no parameter
    Then `each(":é1 + :_c + x:a + é:a + :1 + ::a + :::a")` is `["é1,_c", "é1,_c", "é1,_c"]`
    And `each(`' :a '' :a' " :a "" :a" :b`)` is `["b", "b", "b"]`
    And `each("'\\' :a ' :b")` is `["a", "b", "a"]`
    And `each('"\\" :a " :b')` is `["a", "b", "a"]`
    And `each("e'\\' :a ' :b")` is `["b", "b", "a"]`
    And `each("date'\\' :a ' :b")` is `["a", "b", "a"]`
    And `each("` :a ` :b")` is `["a,b", "b", "b"]`
    And `each("[ :a ] :b")` is `["a,b", "a,b", "b"]`
    And `each("$$ :a\n $$ :b")` is `["b", "a,b", "a,b"]`
    And `each("$t1$ :a $$ :a $t1$ :b")` is `["b", "a,a,b", "a,a,b"]`
    And `each("x$$ :a")` is `["a", "a", "a"]`
    And `each("# :a\n:b")` is `["a,b", "b", "a,b"]`
    And `each("--:a\n:b")` is `["b", "a,b", "b"]`
    And `each("-- :a\n:b")` is `["b", "b", "b"]`
    And `each("/* /* */ :a */ :b")` is `["b", "a,b", "a,b"]`
    And `each("/*/ :a */ :b")` is `["b", "b", "b"]`
    And `["' :a", '" :a', "/* :a"].flatMap((open) => each(":b " + open))` is `Array(9).fill("b")`
    And `found("$$ :a", postgresqlFlavor)` is `""`
    And `["` :a ` $$ :a $$ :b", "'\\' :a"].map((source) => found(source, { ...sqliteFlavor, quoting: undefined }))` is `["b", "a"]`

  Scenario: A comment at the end of a fragment does not swallow what follows
    Then `[sql`1 -- one`, sql`1 # one`, sql`1 -- one\n+ 1`, sql`1 - 1`].map((one) => String(select(one, sql`2`)))` is `["SELECT 1 -- one\n, 2", "SELECT 1 # one\n, 2", "SELECT 1 -- one\n+ 1, 2", "SELECT 1 - 1, 2"]`
    And `String(untyped(sql)(Object.assign([undefined, undefined], { raw: ["'\\u' ", " '\\x'"] }), 1))` is `"'\\u' ? '\\x'"`
    And `String(sql`${[1, 2]} ${sql.join([1, 2])} ${sql.identifier("a", "b")}`)` is `'(?, ?) ?, ? "a"."b"'`

  Scenario: Text is taken to write unless it surely only reads, so the engine will not stream it
    Given I run:
      """js
      const connection = { raw: {}, serverVersion: "1", alive: true, execute: () => ({ columns: [], rows: [], rowCount: 0 }), begin() {}, commit() {}, rollback() {}, close() {} };
      const silent = createEngine("silent://host", { dialect: { name: "silent", description: "Answers nothing.", flavor: mysqlFlavor, introspector: mysqlIntrospector, createDriver: () => ({ connect: async () => connection }), classifyError: () => ({ kind: "other" }) } });
      const streamed = async (/** @type {any[]} */ ...sources) => {
        const taken = [];
        for (const source of sources) await silent.stream(text(source)).then((rows) => (taken.push(source), rows.all()), (error) => { if (!/only reads/.test(error.message)) throw error; });
        return taken;
      };
      const reads = [
        " (\n(SELECT 1))", "with x AS (select 1) select 1", "VALUES (1)", "SHOW x", "EXPLAIN SELECT 1", " (PRAGMA x = update)", "/* insert */ SELECT 'delete', `update` # into", "SELECT/**/1",
        "SELECT replace(a), replace  (a), updated, my_delete", "SELECT 1 FOR  UPDATE", "SELECT 1 for no  key  update", "SELECT 1 FOR KEY  UPDATE", "(SELECT 1 FOR UPDATE) UNION (SELECT 1 FOR UPDATE)",
      ];
      """
    Then `await streamed(...reads)` is `reads`
    And `await streamed("CALL x('a') select", "selected", "x pragma", "pragmas", "SELECT 1 INTO x", "SELECT 'a' update 'b'", "SELECT 1 FOR UPDATE, update", "SELECT therefor update")` is `[]`
    And `await streamed(...["INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE"].map((word) => "WITH x AS (SELECT 1) " + word + " y (a)"))` is `[]`
