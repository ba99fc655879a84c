Feature: A rollback gives objects their places in the session back
  Each row is again the object that it was, whatever the transaction or savepoint did to its key.
  What the application took out of the session stays out.

  Background:
    Given these models:
      """js
      class Note extends registry.model("notes", { id: t.integer().primaryKey(), size: t.integer() }) {}
      """
    And table "notes" holds:
      | id | size |
      | 1  | 10   |
      | 2  | 20   |
    And I run `const [a, b] = await session.query(Note).orderBy(Note.c.id).all()`
    And writes to "notes" are expected

  @requires:savepoints
  Scenario Outline: A rollback brings back both objects that shared a key, and their edits are saved, after <what>
    When I run:
      """js
      const found = [];
      for (const nested of [true, false]) {
        const scope = nested ? await session.beginNested() : session;
        <change>;
        await session.flush();
        await scope.rollback();
        found.push((await session.get(Note, 1)) === a, (await session.get(Note, 2)) === b);
      }
      a.size += 1;
      b.size += 1;
      return found;
      """
    Then the result is `[true, true, true, true]`
    And after commit table "notes" holds:
      | id | size |
      | 1  | 11   |
      | 2  | 21   |

    Examples:
      | what                                    | change                                                                                                               |
      | get found a row gone                    | await session.execute(text("DELETE FROM notes")); session.expire(a); await session.get(Note, 1)                      |
      | a new object took a missing row's key   | await session.execute(text("DELETE FROM notes")); session.expire(a); await session.get(Note, 1); session.add(new Note({ id: 1, size: 0 })) |
      | one took the key of the other, deleted  | b.id = 1; session.delete(a)                                                                                          |
      | keys were handed on                     | a.id = 2; b.id = 3                                                                                                   |
      | keys were swapped by way of a third     | a.id = 9; await session.flush(); b.id = 1; a.id = 2                                                                  |
      | a new object took a key that was freed  | a.id = 9; session.add(new Note({ id: 1, size: 0 }))                                                                  |
      | a bulk delete and an insert of that key | await session.query(Note).filterBy({ id: 1 }).delete(); session.add(new Note({ id: 1, size: 0 }))                    |
      | a bulk update and a reload              | await session.query(Note).filter(Note.c.id.gt(0)).update({ size: 0 }); await session.refresh(a)                      |
      | SQL and populateExisting                | await session.execute(text("UPDATE notes SET size = 0")); await session.query(Note).populateExisting().all()         |
      | a change while streaming                | for await (const each of session.query(Note).yieldPer(1)) each.size = 0                                              |
      | an expunge and an add                   | a.size = 0; await session.flush(); session.expunge(a); session.add(a)                                                |

  Scenario: An object that was loaded under a freed key gives way to the row's own
    When I run:
      """js
      a.id = 9;
      await session.execute(text("INSERT INTO notes VALUES (1, 0)"));
      const usurper = await session.getOne(Note, 1);
      await session.rollback();
      """
    Then `await session.get(Note, 1)` is `a`
    And `inspect(usurper).status` is `"detached"`

  Scenario: An object whose row another transaction deleted stays out
    Given I run `session.commit()`
    And another connection runs "DELETE FROM notes WHERE id = 1"
    When I run `session.get(Note, 1)`
    And I run `session.rollback()`
    Then `inspect(a).status` is `"detached"`

  Scenario Outline: A rollback of <change> leaves the object <status>
    When I run `(async () => { <change>; })()`
    And I run `session.rollback()`
    Then `[inspect(a).status, a.size]` is `["<status>", <size>]`
    And `await session.getOne(Note, 1)` is not `a`

    Examples:
      | change                                                                                            | status    | size |
      | session.delete(a); await session.flush(); session.expungeAll()                                    | detached  | 10   |
      | session.delete(a); await session.flush(); makeTransient(a)                                        | transient | 10   |
      | session.delete(a); await session.flush(); makeTransient(a); session.add(a); await session.flush() | transient | 10   |
      | a.size = 5; await session.flush(); makeTransient(a); a.size = 6                                   | transient | 6    |

  Scenario: A copy of what was loaded after a write keeps its values, and can be added again
    When I run:
      """js
      session.expunge(b);
      a.size = 0;
      const copy = await session.getOne(Note, 2);
      makeTransient(copy);
      session.add(copy.$set({ id: 3 }));
      await session.flush();
      await session.rollback();
      session.add(copy);
      """
    Then after commit table "notes" holds:
      | id | size |
      | 1  | 10   |
      | 2  | 20   |
      | 3  | 20   |

  Scenario: Objects that a stream made after a write do not keep what it wrote
    When I run:
      """js
      session.expungeAll();
      await session.execute(text("UPDATE notes SET size = 0"));
      const streamed = [];
      for await (const each of session.query(Note).orderBy(Note.c.id).yieldPer(1)) streamed.push(each);
      session.delete(streamed[0]);
      await session.flush();
      await session.rollback();
      return Promise.all(streamed.map((each) => each.$load("size")));
      """
    Then the result is `[10, 20]`
    And `await session.get(Note, 1)` is `streamed[0]`
