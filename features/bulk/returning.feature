Feature: Returning from a write of a model

  In a session, returning() gives what a select of the written rows would: a model gives the session's objects. It works
  on every database, since what a RETURNING clause cannot give is selected by key.

  Background:
    Given the "stock" models
    And writes to "parts, motors" are expected

  Scenario Outline: <way> that returns a model gives objects, whole and in order
    When I run `(await session.execute(<statement>.returning(<model>))).scalars().all()`
    Then `result.map((part) => [part.constructor.name, part.code, part.doubled, session.has(part)].join()).join(" ")` is `"<objects>"`

    Examples:
      | way                     | statement                                                                                                      | model | objects                       |
      | An insert               | insert(Bolt).values([{ code: "z", held: 1 }, { code: "a" }])                                                   | Bolt  | Bolt,z,2,true Bolt,a,0,true   |
      | An insert with keys     | insert(Part).values([{ id: 9, code: "z" }, { id: 8, code: "a" }])                                              | Part  | Part,z,0,true Part,a,0,true   |
      | An insert of two tables | insert(Motor).values([{ code: "z" }, { code: "a" }])                                                           | Motor | Motor,z,0,true Motor,a,0,true |
      | An insert from a select | insert(Part).fromSelect(["code"], select(literal("z")))                                                        | Part  | Part,z,0,true                 |
      | An upsert               | insert(Part).values([{ code: "z" }, { code: "m" }]).onConflictDoUpdate({ target: ["code"], set: { held: 2 } }) | Part  | Part,z,0,true Motor,m,4,true  |
      | An insert that skips    | insert(Part).values([{ code: "p" }, { code: "z" }, { code: "z" }]).onConflictDoNothing()                       | Part  | Part,z,0,true                 |
      | An update               | update(Part).set({ held: 1 }).filterBy({ held: 10, code: "m" })                                                | Part  | Motor,m,2,true                |
      | An update of the key    | update(Part).set({ id: Part.c.id.plus(10) }).filterBy({ id: 1 })                                               | Part  | Part,p,20,true                |
      | An update of two tables | update(Motor).set({ held: 1, watts: 1 })                                                                       | Motor | Motor,m,2,true                |
      | A delete                | deleteFrom(Part).filterBy({ id: 3 })                                                                           | Part  | Motor,m,20,false              |

  Scenario: A write returns a loaded object as itself, beside columns
    Given part is `await session.getOne(Part, 1)`
    When I run `(await session.execute(update(Part).set({ held: 3 }).filterBy({ id: 1 }).returning({ part: Part, held: Part.c.held }))).one()`
    Then the result is `{ part, held: 3 }`

  Scenario Outline: <way> returns columns on every database
    Then `(await session.execute(<statement>.returning(Part.c.code, Part.c.version))).all()` is `<rows>`

    Examples:
      | way                 | statement                                         | rows       |
      | An insert           | insert(Part).values({ code: "z" })                | [["z", 1]] |
      | An update           | update(Part).set({ held: 1 }).filterBy({ id: 1 }) | [["p", 2]] |
      | An update of no row | update(Part).set({ held: 1 }).filterBy({ id: 9 }) | []         |
      | A delete            | deleteFrom(Motor)                                 | [["m", 1]] |

  Scenario: Loader options apply to the returned objects
    When I run `(await session.execute(insert(Part).values({ code: "z", shelfId: 2 }).returning(Part).options(joinedLoad(Part.c.shelf)))).scalarOne()`
    Then `result.shelf.id` is `2`

  Scenario: A row that the write takes out of the criteria is still returned
    Given session is `newSession({ criteria: [withLoaderCriteria(Part, Part.c.held.gt(0))] })`
    Then `(await session.execute(update(Part).set({ held: 0 }).filterBy({ id: 1 }).returning(Part))).scalarOne().held` is `0`

  Scenario: A rollback takes an inserted object out of the session, without its generated key
    When I run:
      """js
      const part = (await session.execute(insert(Part).values({ code: "z" }).returning(Part))).scalarOne();
      await session.rollback();
      return [session.has(part), part.id, part.code];
      """
    Then the result is `[false, null, "z"]`

  Scenario: Objects are not returned from a write that is told to leave them stale
    When I run `await session.execute(update(Part).set({ held: 0 }).returning(Part), undefined, { synchronize: false })`
    Then it fails with ArgumentError saying "untracked"
    And no SQL was sent
