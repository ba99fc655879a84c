Feature: What a relationship shows before it is loaded

  A relationship reads without a query only where its value is certain: on an object with no row, on one that this
  session has just inserted, where its key is null, or where it says noload. A dynamic one is always a query.

  Background:
    Given these models:
      """js
      const id = t.integer().primaryKey();
      const orderBy = (c) => c.id;
      class Owner extends registry.model("owners", {
        id,
        pets: () => hasMany(Pet, { inverse: "owner", orderBy }),
        first: () => hasOne(Pet, { viewOnly: true, orderBy }),
        never: () => hasOne(Pet, { viewOnly: true, lazy: "noload" }),
        young: () => hasMany(Pet, { viewOnly: true, orderBy }),
        toys: () => hasMany(Toy, { lazy: "dynamic", orderBy }),
        badge: () => hasOne(Badge, { inverse: "owner" }),
      }) {}
      const owner_id = t.integer().nullable().references("owners.id");
      class Pet extends registry.model("pets", {
        id,
        owner_id,
        owner: () => belongsTo(Owner, { nullable: true }),
        odd: () => belongsTo(Owner, { viewOnly: true, where: (c) => c.id.eq(2) }),
        even: () => belongsTo(Owner, { viewOnly: true, join: (pet, owner) => and(pet.owner_id.eq(owner.id), owner.id.eq(2)) }),
        later: () => belongsTo(Owner, { viewOnly: true, join: (pet, owner) => pet.id.lt(owner.id) }),
      }) {}
      class Toy extends registry.model("toys", { id, owner_id }) {}
      class Badge extends registry.model("badges", { id, owner_id, owner: () => belongsTo(Owner, { nullable: true }) }) {}
      const ids = (list) => list.map(({ id }) => id);
      const history = (object, key) => Object.values(untyped(inspect(object)).history(key)).map((list) => list.map((each) => each?.id ?? each));
      """
    And table "owners" holds:
      | id |
      | 1  |
      | 2  |
    And table "pets" holds:
      | id | owner_id |
      | 1  | 1        |
      | 2  | 1        |
      | 3  | null     |
    And table "badges" holds:
      | id | owner_id |
      | 1  | 1        |
    And writes to "owners, pets, toys, badges" are expected
    And I run:
      """js
      const [ann, bob] = await session.query(Owner).orderBy(Owner.c.id).all();
      const [rex, tom, stray] = await session.query(Pet).orderBy(Pet.c.id).all();
      """

  Scenario: A reference reads only where its value is certain
    Given born is `session.add(new Owner({ id: 3 }))`
    And pup is `session.add(new Pet({ id: 4, owner_id: 2 }))`
    Then `[ann.never, stray.owner, stray.odd, pup.owner]` is `[null, null, null, null]`
    And `ann.first` fails with NOT_LOADED
    And `rex.later` fails with NOT_LOADED
    And `rex.owner` fails with NOT_LOADED
    When I run `await ann.$load("pets"), await session.flush()`
    Then `[born.badge, born.pets, rex.owner]` is `[null, [], ann]`
    And `pup.owner` fails with NOT_LOADED
    And `[await rex.$load("odd"), await rex.$load("even"), await rex.$load("later")]` is `[null, null, bob]`
    And `((born.badge = new Badge({ id: 2 })), history(born, "badge"))` is `[[2], [], [null]]`
    And `((pup.owner = ann), history(pup, "owner"))` is `[[1], [], []]`

  Scenario: A new object's reference is loaded only if it has a key to follow, and a session
    Given I run `session.expungeAll()`
    And pets is `[session.add(new Pet({ id: 4 })), session.add(new Pet({ id: 5, owner_id: null })), new Pet({ id: 6, owner_id: 1 })]`
    And owner is `session.add(new Owner({ id: 3 }))`
    When I run `Promise.all([...pets.map((pet) => pet.$load("owner")), owner.$load("badge"), pets[0].$load("owner_id")])`
    Then the result is `[null, null, null, null, null]`
    And no SQL was sent

  Scenario: A view can be assigned, which changes nothing else
    When I run `await ann.$load("young"), ann.first = stray, ann.young.push(stray), ann.young.reverse()`
    Then `[inspect(ann).modified, session.dirty, ids(ann.young), ann.first]` is `[false, [], [3, 2, 1], stray]`
    And `((ann.first = await newSession().getOne(Pet, 2)), ann.first.id)` is `2`
    When I run `session.delete(stray), await session.flush(), bob.first = stray`
    Then `bob.first` is `stray`

  Scenario: A dynamic relationship is a query, which can be held before there is a session
    Given owner is `untyped(new Owner({ id: 3 }))`
    And toys is `owner.toys`
    When I run `toys.append(new Toy({ id: 1 }), new Toy({ id: 2 }))`
    Then `[(await toys) === toys, JSON.stringify(toys), toys[Symbol.toStringTag]]` is `[true, "{}", undefined]`
    And `toys[Symbol.asyncIterator]` fails with DetachedInstanceError saying "Owner.toys is a query"
    And `owner.$load("toys")` fails with ArgumentError saying "Owner.toys is dynamic"
    And `owner.$load({ toys: true })` fails with ArgumentError saying "Owner.toys is dynamic"
    And `session.query(Owner).load(untyped({ toys: true })).all()` fails with ArgumentError saying "Owner.toys is dynamic, and is never loaded. Read it"
    When I run `session.add(owner)`
    Then `[ids(await toys.all()), toys.session]` is `[[1, 2], session]`
    When I run `const born = session.add(new Owner({ id: 4 })); await session.flush(); born.$add("toys", new Toy({ id: 3 }));`
    Then `[inspect(born).unloaded.includes("toys"), await born.toys.count()]` is `[true, 1]`

  Scenario: An object that has no row leaves a list that is not loaded only if it was in it
    Given heard is `untyped([])`
    And I run `for (const event of untyped(["append", "remove"])) Owner.on(event, (owner, _, pet) => void heard.push([event, owner.id, pet.id].join(" ")))`
    And pets is `[new Pet({ id: 4, owner_id: 1 }), new Pet({ id: 5, owner_id: 2 }), new Pet({ id: 6 }), new Pet({ id: 7 })].map((pet) => session.add(pet))`
    When I run `ann.$add("pets", pets[3], pets[3]), ann.$remove("pets", ...pets, new Pet({ id: 8, owner_id: 1 }), tom, tom)`
    Then `heard` is `["append 1 7", "remove 1 4", "remove 1 7", "remove 1 2"]`
    And after commit table "pets" holds:
      | id | owner_id |
      | 1  | 1        |
      | 2  | null     |
      | 3  | null     |
      | 4  | null     |
      | 5  | 2        |
      | 6  | null     |
      | 7  | null     |

  Scenario: A list that is loaded later shows the moves that were made before
    Given quiet is `newSession({ autoflush: false })`
    And I run:
      """js
      const [one, two] = await quiet.query(Owner).orderBy(Owner.c.id).all();
      const [first, second, third] = await quiet.query(Pet).orderBy(Pet.c.id).all();
      """
    When I run `quiet.expire(first), first.owner = two, second.owner = one, third.owner = one`
    Then `[ids(await one.$load("pets")), ids(await two.$load("pets"))]` is `[[2, 3], [1]]`
    And `history(one, "pets")[2]` is `[1]`
    When I run `quiet.expire(third, ["owner"]), quiet.expire(first, ["owner_id"])`
    Then `[ids(one.pets), ids(two.pets)]` is `[[2], [1]]`
    When I run `quiet.expire(second)`
    Then `ids(one.pets)` is `[2]`

  Scenario: A filtered list hears of a member that it does not show, and a whole one of no stranger
    Given heard is `untyped([])`
    And I run `await ann.$load({ pets: { $where: (c) => c.id.eq(1) } }), await tom.$load("owner")`
    And I run `Owner.on("remove", (owner, _, pet) => void heard.push([owner.id, untyped(pet).id]))`
    When I run `tom.owner = bob`
    Then `[heard, history(ann, "pets")]` is `[[[1, 2]], [[], [1], [2]]]`

  Scenario: A list that has been expired cannot be changed, and to delete a list empties it
    Given pets is `await ann.$load("pets")`
    When I run `session.expire(ann, ["pets"])`
    Then `pets.pop()` fails with InvalidRequestError saying "This list of Owner.pets has been expired. Use $load("pets")"
    When I run `delete untyped(ann).pets, delete untyped(ann).badge`
    Then `untyped(ann.pets)[Symbol()] = rex` fails with ArgumentError saying "Owner.pets is a list of objects with no gaps"
    And `await session.query(Pet).filterBy({ owner_id: null }).count()` is `3`
    And `ids(new Owner({ id: 3, pets: [new Pet({ id: 4 }), new Pet({ id: 5 })] }).pets.reverse())` is `[5, 4]`

  Scenario: An object whose deletion is committed cannot be linked, but may stay where it is
    Given I run `await rex.$load("owner"), await bob.$load("pets"), session.delete(rex), await session.commit()`
    Then `bob.pets.push(rex)` fails with InvalidRequestError saying "This Pet has been deleted, so Owner.pets cannot link it. To move an orphan"
    And `rex.owner = bob` fails with InvalidRequestError saying "This Pet has been deleted, so Pet.owner"
    And `((rex.owner = ann), [rex.owner, inspect(rex).status])` is `[ann, "detached"]`

  Scenario: An object's history and identity follow its changes, and expiry takes back a changed key
    Then `[history(rex, "owner_id"), history(rex, "owner"), history(new Pet({ id: 4 }), "id"), history(new Pet({ id: 4 }), "owner_id")]` is `[[[], [1], []], [[], [], []], [[4], [], []], [[], [], []]]`
    And `(await rex.$load("owner"), history(rex, "owner"))` is `[[], [1], []]`
    And `history(new Owner({ id: 3, pets: [new Pet({ id: 4 })] }), "pets")` is `[[4], [], []]`
    When I run `rex.id = 9, rex.owner_id = 2`
    Then `[inspect(rex).identity, history(rex, "id"), inspect(new Pet({ id: 4 })).identity]` is `[[1], [[9], [], [1]], null]`
    When I run `session.expire(rex)`
    Then `[rex.id, inspect(rex).modified]` is `[1, false]`
    And `((rex.owner_id = 2), history(rex, "owner_id"))` is `[[2], [], []]`

  Scenario: An object tells the criteria that its later loads will meet, and a list those that chose it
    Given other is `newSession()`
    And owner is `await other.query(Owner).options(withLoaderCriteria(Pet, Pet.c.id.gt(1)), lazyLoad(Owner.c.badge)).filterBy({ id: 1 }).one()`
    Then `inspect(owner).loadOptions.criteria.length` is `1`
    And `[inspect(ann).loadOptions, inspect(new Pet({ id: 4 })).loadOptions]` is `[{ criteria: [] }, { criteria: [] }]`
    When I run `await ann.$load({ pets: { $limit: 1 } }), ann.pets.push(new Pet({ id: 4 }))`
    And criterion is `untyped(ann.$criteria("pets"))`
    Then `ids(await session.query(Pet).filter(criterion).all())` is `[1]`
