Feature: What adding an object brings along
  `add` and `addAll` take all that an object holds, or nothing. They pass over what a stored object merely still shows: a
  member that has been deleted, or made transient, since it was loaded.

  Background:
    Given the "users" models
    And writes to "users, addresses, orders" are expected
    And I run:
      """js
      const status = (...objects) => objects.map((each) => untyped(inspect(each)).status).join(" ");
      const detached = async (id) => {
        const other = newSession();
        const user = await other.getOne(User, id);
        await user.$load("addresses");
        await other.close();
        return user;
      };
      """

  Scenario: addAll adds nothing if any of what it reaches is refused
    Given I run `const [one, twin, two] = [await detached(1), await detached(1), await detached(2)]`
    And theirs is `await newSession().getOne(Address, 1)`
    And fresh is `new Item({})`
    Then `session.addAll([fresh, one, twin])` fails with InvalidRequestError saying "two User objects"
    And `session.addAll([fresh, new Order({ user: one }), new Order({ user: twin })])` fails with InvalidRequestError saying "two User objects"
    And `session.addAll([fresh, two, theirs])` fails with InvalidRequestError saying "another session"
    When I run `const bare = [await detached(3), await detached(3)]`
    Then `session.addAll([fresh, ...bare])` fails with InvalidRequestError saying "two User objects"
    And `[...session]` is `[]`

  Scenario: A detached owner brings its stored, new and removed members, and not one that was made transient
    Given user is `await detached(2)`
    And I run `const [kept, copied, removed] = user.addresses`
    And I run `const [fresh, passing] = [new Address({}), new Address({})]`
    When I run:
      """js
      user.addresses.pop();
      user.addresses.push(fresh, passing);
      user.addresses.pop();
      makeTransient(copied);
      session.add(user);
      """
    Then `status(kept, copied, removed, fresh, passing)` is `"persistent transient persistent pending transient"`

  Scenario: Adding an owner again brings back the members that were expunged, but not one that has left it
    Given user is `await session.getOne(User, 2)`
    And I run `const [kept, , removed] = await user.$load("addresses")`
    And fresh is `new Address({})`
    When I run:
      """js
      user.addresses.splice(2, 1, fresh);
      for (const each of [kept, removed, fresh]) session.expunge(each);
      session.add(user);
      """
    Then `status(kept, removed, fresh)` is `"persistent detached pending"`

  Scenario: Adding an owner passes over its deleted members, before the commit and after it
    Given user is `await session.getOne(User, 2)`
    And I run `const [first, second] = await user.$load("addresses")`
    When I run:
      """js
      session.delete(first);
      await session.commit();
      session.delete(second);
      await session.flush();
      session.add(user);
      """
    Then `[session.has(first), status(first, second)]` is `[false, "detached deleted"]`
    When I run `session.expunge(second)`
    Then `session.add(second)` fails with InvalidRequestError saying "has been deleted"

  Scenario: An object that comes back to a session is clean, and no longer takes its lists to be empty
    Given user is `session.add(new User({}))`
    And I run `session.commit()`
    And I run `session.close()`
    And flushes is `untyped([])`
    And I run `session.on("beforeFlush", () => flushes.push(1))`
    When I run `session.add(user)`
    And I run `session.flush()`
    Then `flushes` is `[]`
    And `user.orders` fails with NotLoadedError

  Scenario: A new object that was rolled back joins its stored parent's list again when it is added again
    Given user is `await session.getOne(User, 1)`
    And I run `user.$load("addresses")`
    And address is `new Address({ user })`
    And I run `session.flush()`
    And I run `session.rollback()`
    Then `user.addresses.length` is `1`
    When I run `session.add(address)`
    Then `user.addresses.at(-1)` is `address`

  Scenario: A rollback does not put an expunged object in the place of the one that was loaded after it
    Given user is `await session.getOne(User, 3)`
    When I run:
      """js
      session.delete(user);
      await session.flush();
      session.expunge(user);
      await session.rollback();
      """
    Then `await session.get(User, 3)` is not `user`
