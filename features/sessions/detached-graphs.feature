Feature: Graphs that move between sessions
  A detached object keeps its unflushed changes, those to its lists included, and the next session that takes it writes
  them.

  Background:
    Given the "users" models

  Scenario: A member that left a list while its owner was detached is written
    Given I run:
      """js
      const earlier = newSession();
      const beta = await earlier.getOne(User, 2, { options: [selectInLoad(User.c.addresses)] });
      await earlier.close();
      """
    When I run:
      """js
      beta.addresses.pop();
      session.add(beta);
      """
    Then after commit table "addresses" holds:
      | id | user_id |
      | 1  | 1       |
      | 2  | 2       |
      | 3  | 2       |
      | 4  | null    |

  Scenario: Two objects for one row cannot arrive together
    Given first is `session.query(Address).filterBy({ id: 1 }).untracked()`
    And user is `new User({ addresses: [await first.one(), await first.one()] })`
    Then `session.add(user)` fails with InvalidRequestError saying "two Address objects with one primary key"
    And `[...session]` is `[]`
