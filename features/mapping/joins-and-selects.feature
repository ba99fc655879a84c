Feature: A class that is mapped to a join or a subquery
  A class can stand for the rows of a join or a subquery, provided that some of their columns identify a row. The
  objects of a join are written to each of its tables.

  Background:
    Given the "core" tables
    And registry is `new Registry()`

  Rule: An inner join

    Background:
      Given I run:
        """js
        class Contact extends registry.map(users.join(addresses), {
          properties: { id: [users.c.id, addresses.c.userId], addressId: addresses.c.id },
        }) {}
        """

    @MAP-12
    Scenario: Each joined row is an object with the columns of both tables
      When I run `await session.query(Contact).orderBy(Contact.c.addressId).all()`
      Then the result lists:
        | id | name  | email |
        | 1  | alpha | a@x   |
        | 2  | beta  | b@x   |
        | 2  | beta  | b@y   |
        | 2  | beta  | b@z   |

    @MAP-13
    Scenario: An object of a join is written to both tables
      When I run:
        """js
        const contact = session.add(new Contact({ name: "delta", email: "d@x" }));
        await session.flush();
        """
      Then the writes were:
        | INSERT | users     |  |
        | INSERT | addresses |  |
      And `inspect(contact).identity` is `[...(await session.query(addresses.c.userId, addresses.c.id).filter(addresses.c.id.gt(4)).one())]`
      When I run:
        """js
        contact.$set({ name: "echo", email: "e@x" });
        await session.commit();
        """
      Then the writes were:
        | UPDATE | users     | name  |
        | UPDATE | addresses | email |
      And `await session.query(users.c.name, addresses.c.email).join(addresses).filter(users.c.id.gt(3)).all()` is `[["echo", "e@x"]]`

  Scenario: Two columns of one name need keys that differ
    Then `registry.map(users.join(addresses))` fails with MappingError saying "id ... properties"

  @MAP-14 @MAP-15
  Scenario Outline: An outer join's key may be partly null
    Given I run:
      """js
      class Contact extends registry.map(users.outerJoin(addresses), {
        properties: { id: [users.c.id, addresses.c.userId], addressId: addresses.c.id },
        allowPartialPks: <allowed>,
      }) {}
      """
    When I run `await session.query(Contact).all()`
    Then `result.map((contact) => inspect(contact).identity)` is `[[1, 1], [2, 2], [2, 3], [2, 4]<more>]` in any order

    Examples:
      | allowed   | more        |
      | undefined | , [3, null] |
      | false     |             |

  @MAP-16
  Scenario: A subquery is mapped, given a key
    Given I run:
      """js
      const perZip = select(addresses.c.zip, count().label("n")).groupBy(addresses.c.zip).subquery();
      class Area extends registry.map(perZip, { primaryKey: [perZip.c.zip] }) {}
      """
    Then `await session.query(Area).orderBy(Area.c.zip).all()` matches `[{ zip: 5000, n: 3 }, { zip: 6000, n: 1 }]`
    And `await session.query(Area).filter(Area.c.n.gt(1)).all()` is `[await session.get(Area, 5000)]`
    When I run:
      """js
      (await session.getOne(Area, 5000)).n = 9;
      await session.flush();
      """
    Then it fails with FlushError saying "subquery"
