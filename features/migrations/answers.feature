@requires:migrations
Feature: Questions and answers about what has left the models

  A table or a column that vanishes is never guessed at. A question lists what may be its new name, and an answer that
  fits no question is refused with those that would.

  Background:
    Given the "evolving" tables
    And I run:
      """js
      const int = t.integer();
      // Models from words such as "a: x y; b", whose columns are integers.
      const having = (words, options = {}) => (m) => words.split("; ").map((one) => one.split(/:? /)).map(([name, ...columns]) => m.table(name, { id, ...Object.fromEntries(columns.map((column) => [column, int])) }, options[name]));
      const asked = async (before, after, options = {}) => untyped(await caught(() => operations(before, after, options))).questions.map(({ kind, name, candidates }) => `${kind} ${name}: ${candidates.join(" ")}`);
      const steps = async (before, after, options = {}) => (await operations(before, after, options)).map((line) => line.match(/(?<=^op\.)\w+|(?<=")\w+(?=")/g).join(" ")).join(", ");
      const view = { view: "SELECT 1" }, fts = { virtual: "fts5(id)" };
      """

  Scenario: A question offers the names that are new or set free, and not those that an answer has taken
    Then `await asked(having("a: x y k; b; c"), having("a: p q k; d; v", { v: view }))` is `["table b: d", "table c: d", "column a.x: a.p a.q", "column a.y: a.p a.q"]`
    And `await asked(having("a: x y k"), having("a: p q k"), { renames: { "a.k": "p" } })` is `["column a.x: a.q a.k", "column a.y: a.q a.k"]`
    And `await asked(having("a: x"), having("b: y"), { renames: { a: "b" } })` is `["column b.x: b.y"]`
    And `await asked(having("a: x"), having("b: y"), { drops: ["b.x"] })` is `["table a: b"]`
    And `await asked(having("a"), having("a", { a: view }))` is `["table a: "]`
    And `await asked(having("a", { a: fts }), having("a; b", { a: { virtual: "fts4(id)" } }))` is `["table a: "]`
    And `await asked((m) => m.add({ kind: "virtualTable", name: "f", sql: "fts5(id)" }), having("b"))` is `["table f: "]`
    And `operations((m) => m.table("it's", { id }), having("é.1"))` fails with MigrationQuestionError
    And `[error.code, error.message.split("\n").slice(1)]` is `["MIGRATION_QUESTION", ["  --rename 'it'\\''s=é.1'", "  --drop 'it'\\''s'"]]`

  Scenario: What holds no data of its own goes without a question
    Given heir is `(columns) => (m) => [m.table("p", { id, ...(columns.x && { x: int }) }), m.table("a", { id: int, ...columns }, { inherits: ["p"] })]`
    Then `await steps(having("a; v", { v: view }), having("a"))` is `"dropTable v"`
    And `await steps(having("v", { v: view }), having("v: x"))` is `"dropTable v, createTable v"`
    And `await steps(heir({ x: int.inherited() }), heir({}), { drops: ["p.x"] })` is `"dropColumn p x, dropColumn a x"`
    And `await steps(having("p: x; a: x", { a: { partitionOf: { table: "p", bound: "DEFAULT" } } }), having("p; a", { a: { partitionOf: { table: "p", bound: "DEFAULT" } } }), { drops: ["p.x"] })` is `"dropColumn p x, dropColumn a x"`
    And `await steps(having("f", { f: fts }), having("f; b", { f: fts }))` is `"createTable b"`
    And `await steps(having("f", { f: fts }), having("f: x", { f: fts }))` is `""`
    And `await steps((m) => m.add({ kind: "virtualTable", name: "f", sql: "x" }), (m) => [m.add({ kind: "virtualTable", name: "f", sql: "x" }), m.table("b", { id })])` is `"createTable b"`

  Scenario: An answer that does not fit says which would
    Then `operations(having("a: x y"), having("a: p q y"), { renames: { "a.x": "z" } })` fails with ArgumentError saying "a.x cannot be renamed to z, which is no new column of the models. The new ones are: a.p, a.q."
    And `operations(having("a: x"), having("a: x"), { renames: { "a.x": "x" } })` fails with ArgumentError saying "The new ones are: none."
    And `operations(having("f", { f: fts }), having("b"), { renames: { f: "b" } })` fails with ArgumentError saying "f cannot be renamed to b, which is no new table of the models. The new ones are: none."
    And `operations(having("a: x y"), having("a"), { drops: ["a.x.z"] })` fails with ArgumentError saying "a.x.z is no table or column that has left the models, so it cannot be renamed or dropped. These have: a.x, a.y."
    And `operations(having("a"), having("b"), { drops: ["ab"] })` fails with ArgumentError saying "These have: a."
    And `operations(having("a"), having("a"), { drops: ["b"] })` fails with ArgumentError
    And `error.message` matches `/renamed or dropped\.$/`
    And `operations(having("a: x y"), having("a: p"), { renames: { "a.x": "p", "a.y": "p" } })` fails with ArgumentError saying "Two columns cannot both be renamed to p."

  Scenario: A holder steps aside to a name that neither the history nor the models use
    Then `await steps(having("a: x y y_old"), having("a: y y_old2"), { renames: { "a.x": "y" }, drops: ["a.y", "a.y_old"] })` is `"renameColumn a y y_old3, renameColumn a x y, addColumn a y_old2, dropColumn a y_old, dropColumn a y_old3"`
    And `await steps(having("a: x; b: y"), having("a: q; b: p"), { renames: { a: "b", b: "a", "a.x": "p", "b.y": "q" } })` is `"renameTable a a_old, renameTable b a, renameTable a_old b, renameColumn a y q, renameColumn b x p"`
    And `await steps(having("a: x"), having("b: y"), { renames: { a: "b", "a.x": "a.y" } })` is `"renameTable a b, renameColumn b x y"`
    And `await steps(having("a"), having("a; b"), { renames: { a: "b" } })` is `"renameTable a b, createTable a"`
    And `await steps(having("a"), having("a", { a: view }), { drops: ["a"] })` is `"dropTable a, createTable a"`
    And `await steps(having("f", { f: fts }), having("f", { f: { virtual: "fts4(id)" } }), { drops: ["f"] })` is `"dropTable f, createTable f"`
