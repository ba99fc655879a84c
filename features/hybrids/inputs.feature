Feature: What a hybrid reads

  On an object, a hybrid reads the columns of its expression, and those of the object that it joins. $load brings just
  those, or every column where it has only a getter.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      class Shop extends registry.model("shops", { id, tax: t.integer() }) {}
      class Sale extends registry
        .model("sales", {
          id,
          net: t.integer(),
          note: t.varchar(9).nullable(),
          shop_id: t.integer().nullable().references("shops.id"),
          shop: () => belongsTo(Shop, { nullable: true }),
          rank: queryExpression(t.integer()),
        })
        .with((c) => ({
          twice: hybrid(c.net.times(2), { update: (value) => untyped(value) }),
          gross: () => hybrid(c.net.plus(Shop.c.tax), { join: untyped(c).shop }),
          label: hybrid({ get: (self) => `${self.note} ${self.net}` }),
          over: hybridMethod((least) => c.net.gt(untyped(least))),
          wrong: hybridMethod(() => untyped(undefined)),
        })) {}
      """
    And table "shops" holds:
      | id | tax |
      | 1  | 3   |
    And table "sales" holds:
      | id | net | note | shop_id |
      | 1  | 10  | a    | 1       |
      | 2  | 20  | b    | null    |
    And sale is `untyped(await session.getOne(Sale, 1))`

  Scenario: $load brings what a hybrid needs
    Given afresh is `(key) => (session.expire(sale), sale.$load(key))`
    Then `[await afresh("twice"), await afresh("label"), (await afresh("over"))(5), await afresh("gross")]` is `[20, "a 10", true, 13]`
    When I run `await afresh("rank")`
    Then the result is `null`
    And no SQL was sent
    And `untyped(inspect(sale)).unloaded` is `["net", "note", "shop_id", "shop"]`

  Scenario: A joined hybrid is null without its object, and none is computed from an expression that was assigned
    Then `(await session.query(Sale.c.id, untyped(Sale.c).gross).orderBy(Sale.c.id).all()).map((row) => row[1])` is `[13, null]`
    And `untyped(await session.getOne(Sale, 2)).gross` is `null`
    And `update(Sale).set({ twice: 4 })` fails with ArgumentError saying "The update of Sale.twice must give an array of pairs"
    And `update(Sale).set(untyped({ twice: [[Sale.c.net, 1], 2] }))` fails with ArgumentError saying "array of pairs"
    And `update(Sale).set(untyped({ rank: 1 }))` fails with ArgumentError saying "Sale.rank is not stored in a column"
    And `select(untyped(Sale.c).label)` fails with ArgumentError saying "Sale.label has none"
    And `sale.wrong()` fails with ArgumentError saying "Sale.wrong"
    And `["twice", "over"].map((key) => inspect(Sale).allOrmDescriptors[key].kind)` is `["hybrid", "hybrid"]`
    And `untyped(inspect(sale)).history("twice")` is `{ added: [], unchanged: [], deleted: [] }`
    And `((sale.net = Sale.c.net.plus(1)), sale.twice)` fails with InvalidRequestError saying "Sale.twice cannot be computed in memory"

  Scenario: A joined hybrid reads its own object, also in a query that selects from that table
    When I run `session.query(Sale.c.id, untyped(Sale.c).gross, Shop.c.id).selectFrom(Sale).join(Shop, Shop.c.id.eq(1)).orderBy(Sale.c.id).all()`
    Then `result.map((row) => row[1])` is `[13, null]`

  Scenario: A column property follows the columns that its subquery reads
    Given I run:
      """js
      untyped(Sale).with((c) => ({
        tax: columnProperty(select(Shop.c.tax).filter(Shop.c.id.eq(c.shop_id))),
      }));
      const other = untyped(await session.getOne(Sale, 2));
      """
    When I run `other.shop_id = 1, await session.flush()`
    Then `other.tax` is `3`
    And writes to "sales" are expected
