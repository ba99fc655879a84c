Feature: Parameters in column properties
  A column property may hold a named parameter, which each query supplies with params().
  An object that is already loaded keeps its value, unless the query or the property says otherwise.

  Background:
    Given these models:
      """js
      const app = { viewer: 1 };
      class Favourite extends registry.model("favourites", {
        viewer: t.integer().primaryKey(),
        thingId: t.integer().named("thing_id").primaryKey(),
      }) {}
      class Thing extends registry
        .model("things", { id: t.integer().primaryKey().generated(), x: t.integer() })
        .with((c) => {
          const k = param("k", { default: 1 });
          const likedBy = (viewer = k) =>
            select(Favourite.c.viewer).filter(Favourite.c.thingId.eq(c.id), Favourite.c.viewer.eq(viewer)).exists();
          return {
            scaled: columnProperty(c.x.times(k)),
            live: columnProperty(c.x.times(k), { followParams: true }),
            shifted: columnProperty(c.x.plus(param("by", { type: t.integer(), default: untyped(null) })), { deferred: true }),
            liked: columnProperty(likedBy(param("viewer")), { deferred: true }),
            mine: columnProperty(likedBy(param("viewer", { default: () => app.viewer })), { deferred: true }),
          };
        }) {}
      """
    And table "things" holds:
      | id | x |
      | 1  | 2 |
    And table "favourites" holds:
      | viewer | thing_id |
      | 1      | 1        |

  @EXP-04
  Scenario: A query supplies a column property's parameter, or else its default serves
    Then `(await newSession().query(Thing).params({ k: 5 }).one()).scaled` is `10`
    And `(await newSession().query(Thing).one()).scaled` is `2`

  @EXP-05
  Scenario: A deferred property answers for one viewer when it is undeferred
    When I run `await session.query(Thing).options(undefer(Thing.c.liked)).params({ viewer: 1 }).all()`
    Then `result.map((thing) => [thing instanceof Thing, thing.liked])` is `[[true, true]]`
    And 1 statement was sent

  @EXP-06
  Scenario: A loaded object keeps its parameterised values, and null is a value
    Given thing is `await session.query(Thing).one()`
    And I run `await thing.$load("shifted")`
    Then `[thing.scaled, thing.shifted]` is `[2, null]`
    When I run `await session.query(Thing).options(undefer(Thing.c.shifted)).params({ k: 10, by: 1 }).one()`
    Then the result is `thing`
    And `[thing.scaled, thing.shifted]` is `[2, null]`

  @EXP-07
  Scenario: With populateExisting, each query gives a parameterised property its own value
    Given thing is `await session.query(Thing).one()`
    When I run `await session.query(Thing).params({ k: 10 }).populateExisting().one()`
    Then `thing.scaled` is `20`
    When I run `await session.query(Thing).params({ k: 7 }).populateExisting().one()`
    Then `thing.scaled` is `14`

  @EXP-08
  Scenario Outline: After <way>, the next query gives a parameterised property its new value
    Given thing is `await session.query(Thing).one()`
    When I run `<code>`
    Then `(await session.query(Thing).params({ k: 10 }).one()).scaled` is `20`

    Examples:
      | way                   | code                              |
      | expiring the property | session.expire(thing, ["scaled"]) |
      | expunging the object  | session.expunge(thing)            |
      | a commit              | await session.commit()            |

  @EXP-09
  Scenario: A property that follows its parameters is renewed by every query, and nothing else is
    Given session is `newSession({ autoflush: false })`
    And thing is `await session.query(Thing).params({ k: 1 }).one()`
    And I run `thing.x = 70`
    When I run `await session.query(Thing).params({ k: 10 }).one()`
    Then `thing` matches `{ live: 20, scaled: 2, x: 70 }`

  @EXP-10
  Scenario: A default that is a function is called at each execution
    Given query is `session.query(Thing).options(undefer(Thing.c.mine)).populateExisting()`
    Then `(await query.one()).mine` is `true`
    When I run `app.viewer = 2`
    Then `(await query.one()).mine` is `false`
    And `(await query.params({ viewer: 1 }).one()).mine` is `true`

  @EXP-11
  Scenario: A function that wants an argument is no default, and no function is a value
    Given wanting is `param("n", { default: untyped((request) => request.n) })`
    When I run `await session.query(Thing).filter(Thing.c.x.eq(wanting)).all()`
    Then it fails with StatementError saying "function of no arguments"
    And `session.query(Thing).params({ k: () => 5 }).all()` fails with StatementError saying "was given a function"
    And no SELECT was sent

  @EXP-12
  Scenario: A parameter derives its value from what is supplied
    Given viewer is `param("request", { type: t.integer(), from: (request) => untyped(request).user.id })`
    When I run:
      """js
      await session.query(Favourite.c.thingId)
        .filter(Favourite.c.viewer.eq(viewer))
        .params({ request: { user: { id: 1 } } })
        .all()
      """
    Then the result is `[[1]]`
    And `sent()[0].parameters.map(Number)` is `[1]`

  @EXP-13
  Scenario: A parameter that the statement never uses is ignored
    Then `(await session.query(Thing).params({ k: 3, unused: "x" }).one()).scaled` is `6`

  @EXP-14
  Scenario: A parameter with no value and no default is named in the error
    When I run `await session.query(Thing).options(undefer(Thing.c.liked)).all()`
    Then it fails with StatementError saying "Parameter ...viewer... has no value"
    And no SELECT was sent

  @EXP-15
  Scenario: params() ends with its query, so later loads use the defaults
    Given thing is `await session.query(Thing).params({ k: 5, viewer: 2 }).one()`
    Then `[thing.scaled, await thing.$load("mine")]` is `[10, true]`
    When I run `await session.commit()`
    Then `await thing.$load("scaled")` is `2`

  @EXP-15
  Scenario: withParams() stays with the objects, through later loads and flushes
    Given table "things" also holds:
      | id | x |
      | 2  | 2 |
    And first is `await session.getOne(Thing, 1, { options: [withParams({ k: 5, viewer: 2 })] })`
    And second is `await session.getOne(Thing, 2, { options: [withParams({ k: 100 })] })`
    Then `await first.$load("liked")` is `false`
    When I run:
      """js
      first.x = second.x = 3;
      await session.commit();
      """
    Then `[first.scaled, second.scaled]` is `[15, 300]`
    And `await Promise.all([first.$load("scaled"), second.$load("scaled")])` is `[15, 300]`
    And the writes were:
      | UPDATE | things | x |

  @EXP-16
  Scenario: A reload leaves out a deferred property, whose parameter has no value
    Given thing is `session.add(new Thing({ x: 4 }))`
    And I run `await session.commit()`
    When I run `await thing.$load("x")`
    Then the result is `4`
    And 1 SELECT was sent
    And the SELECT does not contain "favourites"

  @EXP-16
  Scenario: A refresh drops a property that only a query can supply
    Given thing is `await session.query(Thing).options(undefer(Thing.c.liked)).params({ viewer: 1 }).one()`
    When I run `await session.refresh(thing)`
    Then `thing.x` is `2`
    And `thing.liked` fails with NotLoadedError

  @EXP-02 @EXP-14
  Scenario Outline: A property that only a query can supply is dropped when its column changes by <way>
    Given these models:
      """js
      class Price extends registry
        .model("prices", { id: t.integer().primaryKey(), net: t.integer() })
        .with((c) => ({ gross: columnProperty(c.net.times(param("rate")), { deferred: true }) })) {}
      """
    And table "prices" holds:
      | id | net |
      | 1  | 10  |
    And query is `session.query(Price).options(undefer(Price.c.gross)).params({ rate: 2 })`
    And price is `await query.one()`
    When I run `<code>`
    Then `price.gross` fails with NotLoadedError
    And `(await query.one()).gross` is `22`
    And the writes were:
      | UPDATE | prices | net |

    Examples:
      | way           | code                                             |
      | a flush       | await (price.$set({ net: 11 }), session.flush()) |
      | a bulk update | await session.query(Price).update({ net: 11 })   |

  @EXP-04 @EXP-07 @requires:concurrentReaders
  Scenario: Requests that run side by side share a compiled statement, and never a value
    Given query is `query(Thing).options(undefer(Thing.c.liked))`
    When I run:
      """js
      const request = async (n = 0) => {
        const own = newSession();
        const thing = await query.withSession(own).params({ k: n, viewer: n % 2 }).one();
        await own.close();
        return thing.scaled === 2 * n && thing.liked === (n % 2 === 1);
      };
      return Promise.all(Array.from({ length: 40 }, (_, n) => request(n)));
      """
    Then the result is `Array(40).fill(true)`
    And `new Set(sent().map(({ sql }) => sql)).size` is `1`
