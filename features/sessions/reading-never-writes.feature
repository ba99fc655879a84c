Feature: Reading never writes

  A value that can be changed in place is compared with what it was when it was read. However its type encodes it, one
  that was only read is not written, and one that was changed is. What toJSON gives is a copy.

  Background:
    Given these models:
      """js
      let nonce = 1000;
      class Purse {
        #coins;
        constructor(coins) { this.#coins = coins; }
        get coins() { return this.#coins; }
        add() { this.#coins++; }
      }
      const sealed = (wrap, unwrap, more = {}) => t.custom(t.text(), {
        toDatabase: (value) => `${nonce++}:${JSON.stringify(unwrap(value))}`,
        fromDatabase: (stored) => wrap(JSON.parse(stored.slice(5))),
        ...more,
      });
      class Hidden {
        #coins;
        constructor(coins) { this.#coins = coins; }
        count() { return this.#coins; }
      }
      const drifting = t.custom(t.text(), { toDatabase: (value) => `${value.text}!`, fromDatabase: (text) => ({ text }) });
      class Vault extends registry.model("vaults", {
        id: t.integer().primaryKey(),
        doc: sealed((value) => value, (value) => value),
        tags: sealed((list) => new Set(list), (set) => [...set]),
        purse: sealed((coins) => new Purse(coins), (purse) => purse.coins),
        hidden: sealed((coins) => new Hidden(coins), (each) => each.count(), { equals: (a, b) => a.count() === b.count() }),
        drift: drifting,
        plain: t.json(),
        at: t.timestamp(),
        version: t.integer().version(),
      }) {}
      """
    And table "vaults" holds:
      | id | doc            | tags       | purse  | hidden | drift | plain         | at                       | version |
      | 1  | 0000:{"a":[1]} | 0000:["x"] | 0000:5 | 0000:5 | x     | {"a":{"b":1}} | 2024-01-01T00:00:00.000Z | 1       |
    And vault is `untyped(await session.getOne(Vault, 1))`

  Scenario: Values whose encoding varies, or drifts with each round trip, are not written when only read
    When I run `[{ ...vault }, await session.flush(), { ...vault }, await session.commit()]`
    Then nothing was written

  Scenario: An equal value that is assigned is not written, though it would be encoded otherwise
    When I run `vault.$set({ doc: { a: [1] }, purse: new Purse(5), hidden: new Hidden(5) }); await session.commit();`
    Then nothing was written

  Scenario Outline: The change <change> to a value whose encoding varies is written once
    When I run `<change>; await session.flush(); ({ ...vault }); await session.commit();`
    Then the writes were:
      | UPDATE | vaults | <column>, version |
    And 1 UPDATE was sent

    Examples:
      | change                          | column |
      | vault.doc.a.push(2)             | doc    |
      | vault.doc = { at: new Date(0) } | doc    |
      | vault.tags.add("y")             | tags   |
      | vault.purse.add()               | purse  |
      | vault.hidden = new Hidden(6)    | hidden |
      | vault.drift.text = "y"          | drift  |

  Scenario: A value that shows nothing to compare is written, with a warning that names the fix
    Given writes to "vaults" are expected
    When I run:
      """js
      const hidden = sealed((coins) => new Hidden(coins), (each) => each.count());
      class Blind extends new Registry().model("vaults", { id: t.integer().primaryKey(), hidden }) {}
      (await session.getOne(Blind, 1)).hidden;
      await session.commit();
      """
    Then a warning says "equals"

  Scenario: A document without prototypes is written once
    When I run `vault.plain = Object.assign(Object.create(null), { a: 2 }); await session.flush(); vault.plain; await session.commit();`
    Then 1 UPDATE was sent
    And writes to "vaults" are expected

  Scenario: Changing what toJSON gave changes neither the object nor its row
    When I run:
      """js
      ({ ...vault });
      const copy = vault.toJSON();
      delete copy.plain.a.b;
      copy.doc.a.length = 0;
      copy.tags.clear();
      copy.purse.add();
      copy.at.setUTCFullYear(1999);
      await session.commit();
      """
    Then nothing was written
    And `[vault.plain, vault.doc, vault.tags.size, vault.purse.coins]` is `[{ a: { b: 1 } }, { a: [1] }, 1, 5]`
