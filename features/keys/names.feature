Feature: Attribute key, column key and SQL name
  A mapped column has three names: the attribute's on the class, the key under which its table lists it, and its name
  in SQL.

  Rule: Declared models

    Background:
      Given these models:
        """js
        class Thing extends registry.model("things", {
          id: t.integer().primaryKey().generated(),
          plain: t.integer().nullable(),
          named: t.integer().nullable().named("sql name"),
          three: t.integer().nullable().keyed("ck").named("sq"),
          keyed: t.integer().nullable().keyed("kk"),
          klass: t.varchar(10).nullable().named("class"),
        }) {}
        """

    @KEY-01 @KEY-02 @KEY-03 @KEY-04
    Scenario Outline: A declared column gets its key and its SQL name: <case>
      When I run `session.add(new Thing({ <attribute>: 7 }))`
      Then `Thing.table.c["<key>"]` matches `{ key: "<key>", name: "<sql>" }`
      And `inspect(Thing).columns.<attribute>` is `Thing.table.c["<key>"]`
      And `["<attribute>", "<key>", "<sql>"].filter((name) => name in Thing.c && name !== "<attribute>")` is `[]`
      And `["<attribute>", "<key>", "<sql>"].filter((name) => name in Thing.table.c && name !== "<key>")` is `[]`
      And after commit table "things" holds:
        | <sql> |
        | 7     |
      When I run `await session.query(Thing).filter(Thing.c.<attribute>.eq(7)).one()`
      Then `result.<attribute>` is `7`
      And the SQL contains "WHERE things.<sql> = ?"

      Examples:
        | case                                                  | attribute | key      | sql      |
        | With no name and no key, all three are the same       | plain     | plain    | plain    |
        | With a SQL name alone, the table lists it by that     | named     | sql name | sql name |
        | With a key and a name, all three differ               | three     | ck       | sq       |
        | With a key alone, the SQL name is the attribute's key | keyed     | kk       | keyed    |

    @KEY-08
    Scenario: A reserved word and a name that is no identifier round-trip
      When I run:
        """js
        session.add(new Thing({ klass: "first", named: 5 }));
        await session.commit();
        return newSession().query(Thing).filterBy({ klass: "first", named: 5 }).one();
        """
      Then the result matches `{ klass: "first", named: 5 }`
      And `sent().map(({ sql }) => /(\W)sql name\1/.test(sql) && !/ sql name /.test(sql))` is `[true, true]`
      And table "things" holds:
        | class | sql name |
        | first | 5        |

    @KEY-09
    Scenario: Rows and filterBy use the attribute's key
      Given table "things" holds:
        | id | sq |
        | 1  | 3  |
        | 2  | 4  |
      When I run `await session.query(Thing.c.id, Thing.c.three).filterBy({ three: 3 }).one()`
      Then `result.$mapping` matches `{ id: 1, three: 3, sq: undefined, ck: undefined }`
      And `result.three` is `3`
      And `session.query(Thing).filterBy(untyped({ sq: 3 }))` fails with UnknownAttributeError saying "sq"
      And `session.query(Thing).filterBy(untyped({ ck: 3 }))` fails with UnknownAttributeError saying "ck"

  Rule: Tables built by hand

    Background:
      Given these tables:
        """js
        const things = registry.catalog.table("things", [
          t.integer().primaryKey().named("id"),
          t.integer().nullable().named("sq").keyed("ck"),
          t.integer().nullable().named("AnyName"),
        ]);
        """
      And table "things" holds:
        | id | sq | AnyName |
        | 1  | 2  | 3       |

    @KEY-05
    Scenario: An imperative mapping names its attributes by the columns' keys
      Given Thing is `registry.map(class Thing {}, things)`
      When I run `await session.getOne(Thing, 1)`
      Then `Object.keys(things.c)` is `["id", "ck", "AnyName"]`
      And `Object.keys(Thing.c)` is `["id", "ck", "AnyName"]`
      And `{ ...result }` is `{ id: 1, ck: 2, AnyName: 3 }`

    @KEY-06
    Scenario: A property renames the attribute, and leaves the table alone
      Given Thing is `registry.map(class Thing {}, things, { properties: { nice: things.c.AnyName } })`
      When I run `await session.getOne(Thing, 1)`
      Then `{ ...result }` is `{ id: 1, ck: 2, nice: 3 }`
      And `Object.keys(Thing.c)` is `["id", "ck", "nice"]`
      And `Object.keys(things.c)` is `["id", "ck", "AnyName"]`

    @KEY-07
    Scenario: A column needs a SQL name
      Then `catalog.table("other", [t.integer().keyed("k")])` fails with ArgumentError saying "no SQL name"
      And `things.addColumn(t.integer())` fails with ArgumentError saying "named("

    @KEY-10
    Scenario: A table's insert takes values by key, and not by SQL name
      When I run `await session.execute(insert(things).values({ id: 2, ck: 9 }))`
      Then the writes were:
        | INSERT | things | id, sq |
      And `session.execute(insert(things).values({ id: 3, sq: 9 }))` fails with NoSuchColumnError saying "sq"
      And after commit table "things" holds:
        | id | sq |
        | 1  | 2  |
        | 2  | 9  |

    @KEY-11
    Scenario: A key is fixed once its column is in a table
      Given column is `things.c.ck`
      When I run `Reflect.set(column, "key", "other")`
      Then the result is `false`
      And `things.c.ck` is `column`
      And `column.key` is `"ck"`
      And `"other" in things.c` is `false`
