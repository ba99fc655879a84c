Feature: Long chains and cycles of rows
  Rows are written a level at a time. A chain of over 100 levels is inserted with null keys that are then updated, and
  its keys are cleared before it is deleted, unless something in the mapping could notice those nulls.

  @requires:timelyKeyChecks
  Rule: Chains

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Link extends registry.model("links", { id, up: n.references("links.id") }) {}
        class Strict extends registry.model("stricts", { id, up: t.integer().references("stricts.id") }) {}
        class Checked extends registry.model("checked", { id, up: n.references("checked.id") }, { constraints: (c) => [check(c.id.gt(0))] }) {}
        class Derived extends registry.model("derived", { id, up: n.references("derived.id"), twice: n.computed(sql`id * 2`) }) {}
        const counted = async () => {
          const from = sent().length;
          await session.flush();
          return ["INSERT", "UPDATE", "DELETE"].map((verb) => sent().slice(from).filter(({ kind }) => kind === verb).length);
        };
        const chain = (Model, length) => Array.from({ length }, (_, at) => session.add(new Model({ id: length - at, up: length - at - 1 || (Model === Strict ? 1 : null) })));
        """
      And writes to "links, stricts, checked, derived" are expected

    Scenario: A hundred levels take a statement each, and one more is written in batches
      When rows is `chain(Link, 100)`
      Then `await counted()` is `[100, 0, 0]`
      When I run `rows.forEach((row) => session.delete(row))`
      Then `await counted()` is `[0, 0, 100]`
      When rows is `chain(Link, 101)`
      Then `await counted()` is `[1, 1, 0]`
      And `[rows[0].up, await session.query(Link).filter(Link.c.up.eq(Link.c.id.minus(1))).count()]` is `[100, 100]`
      When I run `rows.forEach((row) => session.delete(row))`
      Then `await counted()` is `[0, 1, 1]`

    Scenario Outline: A long chain takes a statement for each level where <what>
      Given I run `<before>`
      When rows is `chain(<model>, 101)`
      Then `await counted()` is `[101, 0, 0]`

      Examples:
        | what                            | model   | before                            |
        | its key is NOT NULL             | Strict  | null                              |
        | the table has a check           | Checked | null                              |
        | the table has a computed column | Derived | null                              |
        | a listener runs before inserts  | Link    | Link.on("beforeInsert", () => {}) |
        | a listener runs after inserts   | Link    | Link.on("afterInsert", () => {})  |

    Scenario: A long chain whose table has a check is deleted without clearing its keys
      Given rows is `chain(Checked, 101)`
      And I run `session.flush()`
      When I run `rows.forEach((row) => session.delete(row))`
      Then `await counted()` is `[0, 0, 101]`

    Scenario: A stored row that joins a long chain is updated once, and never to null
      Given stored is `session.add(new Link({ id: 500 }))`
      And I run `session.flush()`
      And seen is `untyped([])`
      And I run `Link.on("beforeUpdate", (link) => seen.push(link.up))`
      When I run `stored.up = chain(Link, 101)[0].id`
      Then `await counted()` is `[1, 2, 0]`
      And `seen` is `[101]`

    Scenario: A new row that names itself by its key takes one statement
      When I run `session.add(new Link({ id: 1, up: 1 }))`
      Then `await counted()` is `[1, 0, 0]`

  @requires:timelyKeyChecks @requires:foreignKeysAnywhere
  Rule: Cycles

    Background:
      Given these models:
        """js
        const [id, n] = [t.integer().primaryKey(), t.integer().nullable()];
        class Firm extends registry.model("firms", { id, boss_id: n.references("people.id"), boss: () => belongsTo(Person, { foreignKeys: [Firm.c.boss_id] }) }) {}
        class Person extends registry.model("people", {
          id,
          firm_id: t.integer().references("firms.id"),
          mentor_id: n.references("people.id"),
          firm: () => belongsTo(Firm, { foreignKeys: [Person.c.firm_id] }),
          mentor: () => belongsTo(Person, { nullable: true }),
        }) {}
        """
      And table "firms" holds:
        | id |
        | 1  |
      And writes to "firms, people" are expected
      And I run:
        """js
        // Flushes a change in each of several states of loading, and rolls it back. The objects are named by their
        // model's initial and their place in its table. A change may return a function, to look at them after the flush.
        const models = untyped([Firm]);
        const after = async (change) => {
          const [found, reads] = [untyped({}), untyped([])];
          const note = (name, text) => (found[name] = [text, undefined].includes(found[name]) ? text : `${found[name]} or ${text}`);
          for (const state of ["bare"]) {
            const objects = untyped({});
            for (const Model of models) {
              const all = untyped(await session.query(Model).orderBy(...Model.table.primaryKey).all());
              all.forEach((each, at) => (objects[Model.name[0].toLowerCase() + (at + 1)] = each));
            }
            try {
              const look = await change(objects);
              const from = sent().length;
              await session.flush();
              const kinds = sent().slice(from).map(({ kind }) => kind);
              reads.push(kinds.filter((kind) => kind === "SELECT").length);
              note("writes", kinds.filter((kind) => /INSERT|UPDATE|DELETE/.test(kind)).join(" "));
              if (look) note("shown", String(await look()));
              for (const table of catalog.tables) {
                const rows = (await session.execute(select(table))).all();
                note(table.name, rows.map((row) => [...row].map((value) => value ?? "-").join(":")).sort().join(" "));
              }
            } finally {
              await session.close();
            }
          }
          return { ...found, reads };
        };
        """

    Scenario: A cycle is broken at its nullable key, wherever the flush comes upon it
      Then `await after(() => { session.addAll([new Person({ id: 1, firm_id: 2 }), new Firm({ id: 2, boss_id: 1 })]); })` matches `{ firms: "1:- 2:1", people: "1:2:-", writes: "INSERT INSERT UPDATE" }`
      And `await after(() => { session.addAll([new Person({ id: 2, firm_id: 1, mentor_id: 1 }), new Person({ id: 1, firm_id: 2 }), new Firm({ id: 2, boss_id: 1 })]); })` matches `{ people: "1:2:- 2:1:1", writes: "INSERT INSERT INSERT UPDATE" }`
      And `await after(async () => { const both = [new Person({ id: 1, firm_id: 2 }), new Firm({ id: 2, boss_id: 1 })]; session.addAll(both); await session.flush(); both.forEach((each) => session.delete(each)); })` matches `{ firms: "1:-", people: "", writes: "UPDATE DELETE DELETE" }`
      And `await after(async () => { const both = [new Firm({ id: 2, boss_id: 1 }), new Person({ id: 1, firm_id: 2 })]; session.addAll(both); await session.flush(); both.forEach((each) => session.delete(each)); })` matches `{ firms: "1:-", people: "", writes: "UPDATE DELETE DELETE" }`

    Scenario: A row whose key is given is its own parent with no UPDATE, and a null reference waits for nothing
      Then `await after((o) => { const person = session.add(new Person({ id: 1, firm: o.f1 })); person.mentor = person; })` matches `{ people: "1:1:1", writes: "INSERT" }`
      And `await after((o) => { session.addAll([new Person({ id: 1, firm: o.f1, mentor: null }), new Person({ id: 2, firm: o.f1 })]); })` matches `{ writes: "INSERT" }`
      And `await after((o) => { session.add(new Person({ id: 1, firm: o.f1, mentor: new Person({ id: 2, firm: o.f1 }), mentor_id: 3 })); session.add(new Person({ id: 3, firm: o.f1, mentor_id: 1 })); })` matches `{ people: "1:1:2 2:1:- 3:1:1", writes: "INSERT INSERT INSERT" }`

  @requires:timelyKeyChecks
  Rule: Trees with generated keys

    Background:
      Given these models:
        """js
        class Node extends registry.model("nodes", {
          id: t.integer().primaryKey().generated(),
          name: t.varchar(9),
          code: t.integer().nullable().unique(),
          up: t.integer().nullable().references("nodes.id"),
          twin: t.integer().nullable().references("nodes.code"),
          parent: () => belongsTo(Node, { foreignKeys: [Node.c.up] }),
        }) {}
        """
      And writes to "nodes" are expected

    Scenario: The rows of one level get their keys in the order that they were added
      When I run:
        """js
        const [a, b] = ["a", "b"].map((name) => session.add(new Node({ name })));
        for (const [name, parent] of untyped([["c", b], ["d", a], ["e", b], ["f", a]])) session.add(new Node({ name, parent }));
        """
      Then `(await session.query(Node).orderBy(Node.c.id).all()).map(({ name }) => name).join("")` is `"abcdef"`

    Scenario: A row waits for a stored parent only if that is getting the value which it refers to
      Given I run `const [a, b] = ["a", "b"].map((name) => session.add(new Node({ name })))`
      And I run `session.flush()`
      When I run `[b.twin, a.code] = [7, 7]`
      And I run `session.flush()`
      And I run `[b.$set({ name: "y", up: a.id }), a.$set({ name: "x", up: b.id })]`
      And I run `session.flush()`
      Then 3 UPDATE statements were sent
