Feature: Every way of writing a model keeps the same guarantees

  A flush, a query's update or delete, and an insert, upsert, update or delete that a session executes all store the
  discriminator, apply defaults and onUpdate, step the version, reach every table of a subclass, and bring loaded
  objects and lists into step. A rollback undoes each of them in memory.

  Background:
    Given the "stock" models
    And writes to "parts, motors" are expected
    And shelf is `await session.query(Shelf).options(selectInLoad(Shelf.c.parts)).filterBy({ id: 1 }).one()`
    And other is `await session.query(Shelf).options(selectInLoad(Shelf.c.parts)).filterBy({ id: 2 }).one()`

  @requires:savepoints
  Scenario Outline: A new row gets its class, defaults and version, and joins loaded lists: <way>
    When I run:
      """js
      const values = { code: "n", shelfId: 2 };
      const source = select(literal("n"), Shelf.c.id).where(Shelf.c.id.eq(2));
      const found = [];
      for (const Model of /** @type {(typeof Part)[]} */ (untyped([Part, Bolt, Motor]))) {
        const savepoint = await session.beginNested();
        await <write>;
        await session.flush();
        const rows = await session.query(Part.c.kind, Part.c.held, Part.c.state, Part.c.version).filterBy({ code: "n" }).all();
        found.push([...rows[0], other.parts.length, other.parts[0] instanceof Model, untyped(other.parts[0]).watts]);
        await savepoint.rollback();
        found.push(other.parts.length);
        await other.$load("parts");
      }
      return found;
      """
    Then the result is:
      """js
      [["part", 0, "new", 1, 1, true, undefined], 0, ["bolt", 0, "new", 1, 1, true, undefined], 0, ["motor", 0, "new", 1, 1, true, 5], 0]
      """

    Examples:
      | way                             | write                                                                                                                  |
      | a flush                         | other.parts.push(new Model({ code: "n" }))                                                                             |
      | an insert with values           | session.execute(insert(Model).values(values))                                                                          |
      | an insert with a row            | session.execute(insert(Model), values)                                                                                 |
      | an insert with a list           | session.execute(insert(Model), [values, { code: "o" }])                                                                |
      | an insert with parameters       | session.execute(insert(Model).values({ code: param("c"), shelfId: param("s") }), [{ c: "o", s: 1 }, { c: "n", s: 2 }]) |
      | an insert with values and a row | session.execute(insert(Model).values(untyped({ shelfId: 2 })), { code: "n" })                                          |
      | an insert of expressions        | session.execute(insert(Model).values({ code: func.lower("N"), shelfId: literal(1).plus(1) }))                          |
      | an insert from a select         | session.execute(insert(Model).fromSelect(["code", "shelfId"], source))                                                 |
      | an insert from a union          | session.execute(insert(Model).fromSelect(["code", "shelfId"], source.union(source)))                                   |
      | an insert from SQL text         | session.execute(insert(Model).fromSelect(["code", "shelfId"], sql`select 'n' as a, 2 as b`))                           |
      | an upsert                       | session.execute(insert(Model).values(values).onConflictDoUpdate({ target: ["code"], set: { held: 1 } }))               |
      | an insert that skips duplicates | session.execute(insert(Model).values([values, values]).onConflictDoNothing())                                          |
      | a stream                        | session.stream(insert(Model).values(values))                                                                           |

  @requires:savepoints
  Scenario Outline: A changed row steps its version, takes onUpdate, and its object and lists follow: <way>
    When I run:
      """js
      const found = [];
      for (const object of [...shelf.parts]) {
        const Model = /** @type {typeof Part} */ (untyped(object.constructor));
        const { id, code } = object;
        const values = { held: 11, shelfId: 2 };
        const shown = () => [object.held, object.doubled, object.state, object.version, shelf.parts.length, other.parts.length];
        const savepoint = await session.beginNested();
        await <write>;
        await session.flush();
        const row = await session.query(Part.c.held, Part.c.state, Part.c.version).filterBy({ id }).one();
        found.push([...row, ...shown(), await session.query(Part).filterBy({ state: "new" }).count()]);
        await savepoint.rollback();
        found.push(shown());
        await Promise.all([shelf.$load("parts"), other.$load("parts")]);
      }
      return found;
      """
    Then the result is `Array(3).fill([[11, "changed", 2, 11, 22, "changed", 2, 2, 1, 2], [10, 20, "new", 1, 3, 0]]).flat()`

    Examples:
      | way                           | write                                                                                                                                                      |
      | a flush                       | object.$set({ held: 11, shelf: other })                                                                                                                    |
      | a query's update              | session.query(Model).filterBy({ id }).update(values)                                                                                                       |
      | an update                     | session.execute(update(Model).set(values).filterBy({ id }))                                                                                                |
      | a compiled update             | session.execute(update(Part).set(values).filterBy({ id }).compile(engine))                                                                                 |
      | a streamed update             | session.stream(update(Model).set(values).filterBy({ id }))                                                                                                 |
      | an update that a query reads  | session.query(Part).fromStatement(update(Part).set(values).filterBy({ id }).returning(Part)).all()                                                         |
      | an update with a row          | session.execute(update(Model), { id, ...values })                                                                                                          |
      | an update with a list         | session.execute(update(Model), [{ id, ...values }])                                                                                                        |
      | an update with a list of keys | session.execute(update(Model).set(values), [{ id }])                                                                                                       |
      | an upsert by key              | session.execute(insert(Model).values({ id, code }).onConflictDoUpdate({ set: values }))                                                                    |
      | an upsert by a unique column  | session.execute(insert(Model).values({ code }).onConflictDoUpdate({ target: ["code"], set: values }))                                                      |
      | an upsert with a list         | session.execute(insert(Model).onConflictDoUpdate({ target: ["code"], set: ({ held, shelfId }) => ({ held, shelfId }) }), [{ code, ...values }])            |
      | an upsert of expressions      | session.execute(insert(Model).values({ code: func.lower(code) }).onConflictDoUpdate({ target: ["code"], set: { held: Part.c.held.plus(1), shelfId: 2 } })) |
      | an upsert from a select       | session.execute(insert(Model).fromSelect(["code"], select(literal(code))).onConflictDoUpdate({ target: ["code"], set: values }))                           |
      | an upsert of the parent class | session.execute(insert(Part).values({ code }).onConflictDoUpdate({ target: ["code"], set: values }))                                                       |

  @requires:savepoints
  Scenario Outline: A deleted row leaves every table, and its object leaves the session and its list: <way>
    When I run:
      """js
      const found = [];
      for (const object of [...shelf.parts]) {
        const [Model, id] = [untyped(object.constructor), object.id];
        const savepoint = await session.beginNested();
        await <write>;
        found.push([await session.query(Part.c.id).count(), await session.query(Motor.table).count(), session.has(object), shelf.parts.length]);
        await savepoint.rollback();
        found.push([session.has(object), shelf.parts.length]);
      }
      return found;
      """
    Then the result is `[[2, 1, false, 2], [true, 3], [2, 1, false, 2], [true, 3], [2, 0, false, 2], [true, 3]]`

    Examples:
      | way                   | write                                                                |
      | a query's delete      | session.query(Model).filterBy({ id }).delete()                       |
      | a delete              | session.execute(deleteFrom(Model).filterBy({ id }))                  |
      | a delete with a list  | session.execute(deleteFrom(Model), [{ id }])                         |
      | a delete with a row   | session.execute(deleteFrom(Model), { id, version: 1 })               |
      | a streamed delete     | session.stream(deleteFrom(Model).filterBy({ id }))                   |
      | a delete that returns | session.execute(deleteFrom(Model).filterBy({ id }).returning(Model)) |

  Scenario Outline: A row that the criteria hide is not written: <way>
    Given session is `newSession({ criteria: [withLoaderCriteria(Part, Part.c.id.ne(1))] })`
    Then `(await session.execute(<statement>, [{ id: 1 }, { id: 2 }])).rowCount` is `1`
    And `await session.query(Part.c.held).withoutCriteria().filterBy({ id: 1 }).scalar()` is `10`

    Examples:
      | way                   | statement                                     |
      | an update with a list | update(Part).set({ held: 0 })                 |
      | a compiled update     | update(Part).set({ held: 0 }).compile(engine) |
      | a delete with a list  | deleteFrom(Part)                              |

  Scenario: An active record's query and $save step the version and apply onUpdate
    Given Active is `untyped(activeRecord(scopedSession(() => session, { sharedOutside: true }), Part))`
    When I run:
      """js
      await Active.selectBy({ code: "p" }).update({ shelfId: 2 });
      await untyped(other.parts[0]).$set({ held: 1 }).$save();
      """
    Then `other.parts` matches `[{ code: "p", state: "changed", version: 3 }]`

  Scenario Outline: A soup's objects and lists follow <way>, and a rollback puts them back
    Given db is `untyped(await soup(engine, { session, relationships: true }))`
    And parts is `await (await db.shelves.get(1)).$load("parts")`
    And part is `await db.parts.get(1)`
    When I run `await <write>`
    Then `[parts.length, part.held]` is `<after>`
    When I run `await db.rollback()`
    Then `[parts.length, part.held]` is `[3, 10]`

    Examples:
      | way                 | write                                                                                                                                     | after   |
      | its update          | db.parts.update(db.parts.c.id.eq(1), { held: 0, shelf_id: 2 })                                                                            | [2, 0]  |
      | its delete          | db.parts.delete(db.parts.c.id.eq(1))                                                                                                      | [2, 10] |
      | an insert           | db.execute(insert(db.parts), { code: "n", kind: "part", held: 0, state: "", version: 1, shelf_id: 1 })                                    | [4, 10] |
      | an upsert           | db.execute(insert(db.parts).onConflictDoUpdate({ set: { held: 0 } }), { id: 1, code: "p", kind: "part", held: 0, state: "", version: 1 }) | [3, 0]  |
      | an update with rows | db.execute(update(db.parts), [{ id: 1, held: 0 }])                                                                                        | [3, 0]  |

  Scenario: Validators guard assignments to objects, and no statement runs them
    Given I run:
      """js
      Part.validates("held", () => { throw new RangeError("no"); });
      """
    When I run `await session.execute(insert(Part).values({ code: "p" }).onConflictDoUpdate({ target: ["code"], set: { held: -1 } }))`
    Then `shelf.parts[0].held` is `-1`
    And `shelf.parts[0].$set({ held: 1 })` fails with RangeError

  Scenario Outline: With synchronize false, loaded objects and lists stay as they are: <way>
    When I run `await session.execute(<statement>, undefined, { synchronize: false })`
    Then `[shelf.parts[0].held, shelf.parts.length]` is `[10, 3]`
    And 1 statement was sent

    Examples:
      | way       | statement                                                                          |
      | an insert | insert(Part).values({ code: "n", shelfId: 1 })                                     |
      | an upsert | insert(Part).values({ id: 1, code: "p" }).onConflictDoUpdate({ set: { held: 0 } }) |
