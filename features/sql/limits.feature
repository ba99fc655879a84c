Feature: Statements beyond the limits are refused before they are sent
  A statement that is too large or too deep for the database is refused by the library, with an error of its own, and
  the connection stays usable.

  Background:
    Given the "core" tables

  Scenario Outline: <what> is refused before it is sent
    When I run:
      """js
      let node = untyped(<start>);
      for (let i = 0; i < <times>; i++) node = <step>;
      await engine.execute(<statement>);
      """
    Then it fails with StatementError saying "<words>"
    And no SQL was sent

    Examples:
      | what                                  | start              | step                                          | times  | statement                        | words           |
      | Arithmetic nested 300 deep            | users.c.age        | node.plus(1)                                  | 300    | select(node)                     | 256 levels      |
      | A condition nested 100,000 deep       | users.c.active     | not(node)                                     | 100000 | select(users).where(node)        | 256 levels      |
      | An UPDATE's value nested 100,000 deep | users.c.age        | node.plus(1)                                  | 100000 | update(users).set({ age: node }) | 256 levels      |
      | A subquery nested 10,000 deep         | select(users.c.id) | select(users.c.id).where(users.c.id.in(node)) | 10000  | node                             | 256 levels      |
      | An expression that doubles 60 times   | users.c.age        | node.plus(node)                               | 60     | select(node)                     | 1,000,000 parts |

  Scenario Outline: A condition nested 100,000 deep is refused where it is <what>
    Given I run:
      """js
      class Note extends registry.model("notes", { id: t.integer().primaryKey() }) {}
      let deep = Note.c.id.gt(1);
      for (let i = 0; i < 100_000; i++) deep = not(deep);
      """
    Then `<call>` fails with StatementError saying "256 levels"
    And no SQL was sent

    Examples:
      | what                  | call                                                    |
      | moved onto a subquery | engine.execute(select(Note).fromSelf().where(deep))     |
      | sorted by             | engine.execute(select(Note.c.id.plus(1)).orderBy(deep)) |
      | evaluated in memory   | session.query(Note).filter(deep).delete()               |

  Scenario: A statement of more bytes than the database takes is refused, and the connection survives
    Given connection is `await connect()`
    And piece is `new Uint8Array(1_000_000)`
    And pieces is `Array.from({ length: Math.ceil(connection.flavor.limits.statementBytes / piece.length) + 1 }, () => literal(piece))`
    Then `connection.execute(select(...pieces))` fails with StatementError saying "bytes"
    And `(await connection.execute(select(count(users.c.id)))).scalar()` is `3`
