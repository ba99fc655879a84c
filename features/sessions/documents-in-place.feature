Feature: Documents changed in place
  A change inside a JSON document is found whatever kinds of value it swaps, and however long ago the document was read.

  Background:
    Given these models:
      """js
      class Doc extends registry.model("docs", { id: t.integer().primaryKey(), data: t.json() }) {}
      """
    And table "docs" holds:
      | id | data    |
      | 1  | {"v":1} |

  Scenario: A scalar, null and an empty object all differ
    Given writes to "docs" are expected
    And doc is `untyped(await session.getOne(Doc, 1))`
    When I run:
      """js
      for (const v of [{}, null, {}, 1, {}, true, [], "", null]) {
        doc.data.v = v;
        await session.flush();
      }
      """
    Then 9 UPDATE statements were sent

  Scenario: A commit writes a change to a streamed object's document that was read before a flush
    Given I run:
      """js
      const held = untyped([]);
      for await (const doc of await session.query(Doc).stream()) held.push(doc, doc.data);
      await session.flush();
      """
    When I run `held[1].v = 2`
    Then after commit table "docs" holds:
      | id | data    |
      | 1  | {"v":2} |

  Scenario: An object whose deletion was committed cannot be added again as it is
    Given doc is `await session.getOne(Doc, 1)`
    And I run `await session.delete(doc)`
    And I run `session.commit()`
    Then `session.add(doc)` fails with InvalidRequestError saying "This Doc has been deleted"
