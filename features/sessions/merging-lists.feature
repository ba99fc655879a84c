Feature: A merge copies what a list is known to hold, or nothing at all

  A list that is not whole brings only the members that joined and left. A merge that fails halfway takes back each
  assignment that it has made, and leaves the changes that were there before it.

  Background:
    Given the "users" models
    And session is `newSession({ autoflush: false })`
    And I run:
      """js
      const away = async (/** @type {any} */ work) => {
        const other = newSession({ autoflush: false });
        const found = await work(other);
        other.expungeAll();
        await other.close();
        return found;
      };
      const beta = (...options) => away((/** @type {any} */ other) => other.query(User).options(...options).filterBy({ id: 2 }).one());
      const ids = (/** @type {any} */ list) => list.map(({ id = 0 }) => id);
      const refuseOrders = () => User.on("append", (_, key, member) => { if (key === "orders" && untyped(member).id === 9) throw new RangeError("No more orders."); });
      """

  Scenario: A filtered list takes out the members that left it, and no others
    Given given is `await beta(selectInLoad(User.c.addresses.and(Address.c.zip.eq(5000))))`
    And I run `given.addresses.shift(), given.addresses.push(new Address({ id: 9 }))`
    When I run `await session.merge(given)`
    Then `ids(result.addresses)` is `[3, 4, 9]`

  Scenario: A whole list brings its order and its members, each time that it is merged
    Given given is `await beta(selectInLoad(User.c.addresses))`
    And own is `await session.getOne(User, 2)`
    When I run `given.addresses.reverse(), await session.merge(given)`
    Then `ids(own.addresses)` is `[4, 3, 2]`
    When I run `given.addresses.pop(), await session.merge(given)`
    Then `ids(own.addresses)` is `[4, 3]`
    When I run `given.addresses.splice(1, 1, new Address({ id: 9 })), await session.merge(given)`
    Then `ids(own.addresses)` is `[4, 9]`

  Scenario Outline: A merge that a listener refuses takes back <list>, and keeps an earlier change
    When given is `await beta(selectInLoad(<option>), selectInLoad(User.c.orders))`
    And own is `await session.query(User).options(selectInLoad(User.c.addresses)).filterBy({ id: 2 }).one()`
    And I run `(own.age = 21), Object.assign(given, { age: 50, name: "x" })`
    And I run `given.addresses.shift(), given.addresses.push(new Address({ id: 9 })), given.orders.push(new Order({ id: 9 })), refuseOrders()`
    Then `session.merge(given)` fails with RangeError
    And `[own.age, own.name, ids(own.addresses).sort(), ids(own.orders), session.new]` is `[21, "beta", [2, 3, 4], [2], []]`
    When I run `await session.flush()`
    Then the writes were:
      | UPDATE | users | age |

    Examples:
      | list            | option                                       |
      | a whole list    | User.c.addresses                             |
      | a filtered list | User.c.addresses.and(Address.c.zip.eq(5000)) |

  Scenario: A merge that a listener refuses takes back a parent that was not loaded
    Given own is `await session.getOne(Address, 1)`
    And given is `new Address({ id: 1, user: new User({ id: 2, orders: [new Order({ id: 9 })] }) })`
    And I run `refuseOrders()`
    Then `session.merge(given)` fails with RangeError
    And `[own.userId, Object.keys(own).includes("user")]` is `[1, false]`
    When I run `await session.flush()`
    Then nothing was written

  Scenario: A new object is merged onto a pending one only of its own model and key
    Given pending is `[new Item({ id: 50 }), new User({ name: "keyless" })].map((object) => session.add(object))`
    When I run `[await session.merge(new User({ id: 50 })), await session.merge(new User({ name: "other" }))]`
    Then `[result[0] instanceof User, untyped(pending[1]).name, session.new.length]` is `[true, "keyless", 4]`

  Scenario: An object that the session holds is merged with no SELECT, unless criteria may hide its row
    Given own is `await session.getOne(User, 1)`
    When I run `await session.merge(new User({ id: 1, age: 5 }))`
    Then no SQL was sent
    When hiding is `newSession({ criteria: [withLoaderCriteria(User, (c) => c.age.lt(25))], autoflush: false })`
    And hidden is `await hiding.query(User).withoutCriteria().filterBy({ id: 1 }).one()`
    When I run `await hiding.merge(new User({ id: 1, age: 5 }))`
    Then `[result === hidden, hidden.age]` is `[false, 30]`

  Scenario: The session's own object is not merged once it is deleted
    Given writes to "users" are expected
    And own is `await session.getOne(User, 3)`
    And I run `await session.delete(own)`
    Then `session.merge(own)` fails with InvalidRequestError saying "This User has been deleted in this session"
    When I run `await session.flush()`
    Then `session.merge(own)` fails with InvalidRequestError saying "deleted"
