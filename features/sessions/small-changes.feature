Feature: The smallest change to a value is a change
  A flush compares a JSON value, a Date or bytes by content. Any difference is written, however deep it lies, and a
  value that only is another object is not.

  Background:
    Given these models:
      """js
      class Box extends registry.model("boxes", {
        id: t.integer().primaryKey(),
        doc: t.json(),
        at: t.timestamp(),
        until: t.timestamp(),
        bytes: t.binary(4),
      }) {}
      """
    And table "boxes" holds:
      | id | doc                                         | at                       | until                    | bytes |
      | 1  | {"list":[1,2],"none":null,"empty":{},"n":0} | 2024-01-31T10:00:00.000Z | 2024-01-31T10:00:00.000Z | 0102  |
    And box is `untyped(await session.getOne(Box, 1))`
    And writes to "boxes" are expected

  Scenario Outline: The change <change> is written, once
    When I run `<change>`
    And I run `session.commit()`
    And I run `session.commit()`
    Then 1 UPDATE was sent
    And `(await newSession().getOne(Box, 1)).toJSON()` is `box.toJSON()`

    Examples:
      | change                                           |
      | box.doc.list.push(3)                             |
      | box.doc.list.pop()                               |
      | box.doc.list.reverse()                           |
      | box.doc.list[1] = 3                              |
      | box.doc.n = "0"                                  |
      | box.doc.n = false                                |
      | box.doc.empty = []                               |
      | box.doc.empty = null                             |
      | box.doc.more = null                              |
      | delete box.doc.none                              |
      | delete box.doc.none, (box.doc.other = null)      |
      | box.doc = { ...box.doc, list: [1, 2, 3] }        |
      | box.doc = { ...box.doc, list: { 0: 1, 1: 2 } }   |
      | (box.doc.n = 1), (box.doc = box.doc)             |
      | box.at.setUTCMilliseconds(1)                     |
      | box.at, box.doc, box.until.setUTCMilliseconds(1) |
      | box.bytes[1] = 3                                 |
      | box.bytes = Uint8Array.of(1, 2, 0)               |

  Scenario Outline: Nothing is written after <change>
    When I run `<change>`
    And I run `session.flush()`
    Then no SQL was sent

    Examples:
      | change                                                  |
      | box.doc = { n: 0, empty: {}, none: null, list: [1, 2] } |
      | box.doc.list.push(3), box.doc.list.pop()                |
      | box.at = new Date(box.until)                            |
      | box.bytes = Buffer.from([1, 2])                         |

  Scenario: Two Dates of one object are each watched, and each written only when it changes
    Given held is `[box.at, box.until]`
    When I run `held[0].setUTCFullYear(2030), await session.flush()`
    And I run `held[1].setUTCFullYear(2031), await session.flush()`
    Then the writes were:
      | UPDATE | boxes | at    |
      | UPDATE | boxes | until |
