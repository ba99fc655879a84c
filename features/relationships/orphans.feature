Feature: Orphans and cascades follow from how the objects end up related
  A flush looks at whose each child will be, and not at which changes it happened to see. So the rows are the same whether
  a list is loaded, stale, expired or was detached, and whether a list, a reference or the foreign key was changed.

  Rule: With an inverse

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Cart extends registry.model("carts", {
          id,
          goods: () => hasMany(Good, { inverse: "cart", cascade: "all, delete-orphan", orderBy: (c) => c.id }),
        }) {}
        class Good extends registry.model("goods", {
          id,
          cart_id: t.integer().nullable().references("carts.id", ifFollowed({ onUpdate: "cascade" })),
          cart: () => belongsTo(Cart, { nullable: true }),
        }) {}
        """
      And table "carts" holds:
        | id |
        | 1  |
        | 2  |
      And table "goods" holds:
        | id | cart_id |
        | 1  | 1       |
        | 2  | null    |
      And I run:
        """js
        const [a, b] = await session.query(Cart).orderBy(Cart.c.id).all();
        const [good, loose] = await session.query(Good).orderBy(Good.c.id).all();
        const load = () => Promise.all([a.$load("goods"), b.$load("goods"), good.$load("cart")]);
        const manners = {
          "not loaded": async () => {},
          loaded: load,
          stale: () => load().then(() => session.commit()),
          expired: () => load().then(() => session.expireAll()),
          "back from being detached": () => load().then(() => session.close()).then(() => session.addAll([a, b, good, loose])),
        };
        /** The goods' rows after a change, in each manner. Every run is rolled back. */
        const outcomes = async (/** @type {() => unknown} */ change) => {
          const found = new Set();
          for (const prepare of Object.values(manners)) {
            await prepare();
            await change();
            await session.flush();
            const rows = await session.query(Good.c.id, Good.c.cart_id).orderBy(Good.c.id).all();
            found.add(rows.map((row) => `${row[0]}:${row[1]}`).join(" "));
            await session.rollback();
          }
          return [...found];
        };
        """
      And writes to "carts, goods" are expected

    Scenario Outline: Loaded, stale, expired or not, a child is deleted by <change>
      When I run `outcomes(async () => { <change>; })`
      Then the result is `["2:null"]`

      Examples:
        | change                                                           |
        | a.$remove("goods", good)                                         |
        | a.goods = []                                                     |
        | good.cart = null                                                 |
        | good.cart_id = null                                              |
        | good.cart_id = 2; session.delete(b)                              |
        | good.cart_id = 2; b.$remove("goods", good)                       |
        | good.cart_id = 2; await session.flush(); session.delete(b)       |
        | good.cart_id = 2; await session.flush(); b.goods = []            |
        | b.$add("goods", good); b.$remove("goods", good)                  |

      @requires:timelyKeyChecks
      Examples:
        | change                                                           |
        | session.add(new Good({ id: 3, cart_id: 1 })); session.delete(a)  |

      @requires:foreignKeyActions
      Examples:
        | change                                                           |
        | a.id = 7; a.goods = []                                           |
        | a.id = 7; session.delete(a)                                      |

    Scenario Outline: Loaded, stale, expired or not, a child is only moved by <change>
      When I run `outcomes(async () => { <change>; })`
      Then the result is `["1:2 2:null"]`

      Examples:
        | change                                          |
        | a.$remove("goods", good); good.cart_id = 2      |
        | good.cart_id = 2; a.$remove("goods", good)      |
        | good.cart_id = 2; a.goods = []                  |
        | a.goods = []; good.cart_id = 2                  |
        | a.goods = []; b.goods = [good]                  |
        | b.$add("goods", good); session.expire(good)     |

      @requires:timelyKeyChecks
      Examples:
        | change                                          |
        | good.cart_id = 2; session.delete(a)             |
        | session.delete(a); good.cart = b                |

    Scenario Outline: Loaded, stale, expired or not, nothing comes of <change>
      When I run `outcomes(async () => { <change>; })`
      Then the result is `["1:1 2:null"]`

      Examples:
        | change                                        |
        | b.$remove("goods", good)                      |
        | loose.cart = null                             |
        | loose.cart_id = null                          |
        | session.delete(b)                             |
        | good.cart = null; session.expire(good)        |
        | good.cart = null; await session.refresh(good) |
        | good.cart = b; await session.refresh(good)    |
        | a.goods = []; good.cart = a                   |

    @requires:timelyKeyChecks
    Scenario Outline: A parent's deletion reaches a child that its loaded list lacks, after <change>
      Given I run `load()`
      When I run `(async () => { <change>; })()`
      And I run `session.delete(a)`
      Then after commit table "goods" holds:
        | id | cart_id |
        | 2  | null    |

      Examples:
        | change                                                                   |
        | await session.execute(insert(Good.table).values({ id: 3, cart_id: 1 }))  |
        | session.add(new Good({ id: 3, cart_id: 1 })); await session.flush()      |
        | session.expunge(good)                                                    |
        | makeTransient(good)                                                      |

    Scenario: A new child that leaves its list is saved if its foreign key then names another parent
      When I run:
        """js
        const fresh = new Good({ id: 3 });
        a.$add("goods", fresh);
        a.$remove("goods", fresh);
        fresh.cart_id = 2;
        """
      Then after commit table "goods" holds:
        | id | cart_id |
        | 1  | 1       |
        | 2  | null    |
        | 3  | 2       |

  Rule: With no inverse

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Cart extends registry.model("carts", { id, goods: () => hasMany(Good, { cascade: "all, delete-orphan" }) }) {}
        class Good extends registry.model("goods", { id, cart_id: t.integer().references("carts.id") }) {}
        """
      And table "carts" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "goods" holds:
        | id | cart_id |
        | 1  | 1       |
      And I run:
        """js
        const [a, b, c] = await session.query(Cart).options(selectInLoad(Cart.c.goods)).orderBy(Cart.c.id).all();
        const [good] = a.goods;
        """
      And writes to "carts" are expected

    Scenario Outline: The last list to take a child keeps it: <change>
      When I run `(async () => { <change>; })()`
      Then after commit table "goods" holds:
        | id | cart_id |
        | 1  | 2       |
      And `[a, b, c].map((cart) => cart.goods.length)` is `[0, 1, 0]`

      Examples:
        | change                                                             |
        | b.goods.push(good)                                                 |
        | b.goods.push(good); await session.flush(); a.goods = []            |
        | b.goods = []; c.goods.push(good); b.goods.push(good)               |

      @requires:timelyKeyChecks
      Examples:
        | change                                                             |
        | b.goods.push(good); await session.flush(); session.delete(a)       |

    Scenario: A new child that passes through two lists ends in neither
      When I run:
        """js
        const fresh = new Good({ id: 2 });
        b.goods.push(fresh);
        c.goods.push(fresh);
        c.goods.pop();
        """
      Then after commit table "goods" holds:
        | id |
        | 1  |

    Scenario: A child that is moved and then taken out is an orphan
      When I run `b.goods.push(good)`
      And I run `b.goods.pop()`
      Then after commit table "goods" holds:
        | id |

  Rule: Through a link table, a member goes with the last of its owners

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Album extends registry.model("albums", {
          id,
          photos: () => hasMany(Photo, { through: links, inverse: "albums", cascade: "all, delete-orphan" }),
        }) {}
        class Photo extends registry.model("photos", { id, albums: () => hasMany(Album, { through: links }) }) {}
        const links = registry.catalog.table("links", { album: id.references("albums.id"), photo: id.references("photos.id") });
        """
      And table "albums" holds:
        | id |
        | 1  |
        | 2  |
      And table "photos" holds:
        | id |
        | 1  |
        | 2  |
        | 3  |
      And table "links" holds:
        | album | photo |
        | 1     | 1     |
        | 1     | 2     |
        | 2     | 2     |
      And I run:
        """js
        const [a, b] = await session.query(Album).orderBy(Album.c.id).all();
        const [own, shared, loose] = await session.query(Photo).orderBy(Photo.c.id).all();
        """
      And writes to "albums, photos, links" are expected

    Scenario Outline: The photos <left> are left by <change>, with lists loaded or not
      When I run:
        """js
        const found = [];
        for (const loads of [false, true]) {
          if (loads) await Promise.all([a, b].map((each) => each.$load("photos")));
          if (loads) await Promise.all([own, shared, loose].map((each) => each.$load("albums")));
          <change>;
          await session.flush();
          found.push((await session.query(Photo.c.id).orderBy(Photo.c.id).all()).join());
          await session.rollback();
        }
        return found;
        """
      Then the result is `["<left>", "<left>"]`

      Examples:
        | change                                     | left  |
        | own.albums = [b]                           | 1,2,3 |
        | a.photos = []; own.$add("albums", b)       | 1,2,3 |
        | a.$remove("photos", shared)                | 1,2,3 |
        | loose.$remove("albums", a)                 | 1,2,3 |

      @requires:timelyKeyChecks
      Examples:
        | change                                     | left  |
        | own.albums = [b]; session.delete(a)        | 1,2,3 |
        | own.albums = []                            | 2,3   |
        | own.$remove("albums", a)                   | 2,3   |
        | session.delete(a)                          | 2,3   |
        | shared.albums = []                         | 1,3   |
        | session.delete(a); session.delete(b)       | 3     |
        | b.photos = []; session.delete(a)           | 3     |

  Rule: A child of two kinds of owner is an orphan when it leaves either

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        const cascade = "all, delete-orphan";
        class Pupil extends registry.model("pupils", { id, seats: () => hasMany(Seat, { cascade, inverse: "pupil" }) }) {}
        class Course extends registry.model("courses", { id, seats: () => hasMany(Seat, { cascade }) }) {}
        class Seat extends registry.model("seats", {
          id,
          pupil_id: t.integer().nullable().references("pupils.id"),
          course_id: t.integer().nullable().references("courses.id"),
          pupil: () => belongsTo(Pupil, { nullable: true }),
        }) {}
        """
      And I run:
        """js
        const seat = new Seat({ id: 1 });
        const pupil = new Pupil({ id: 1, seats: [seat] });
        const course = new Course({ id: 1, seats: [seat] });
        """
      And writes to "pupils, courses, seats" are expected

    Scenario Outline: No row is left by <change>
      When I run `(async () => { <change>; })()`
      Then after commit table "seats" holds:
        | id |
      When I run `session.addAll([pupil, course])`
      Then after commit table "seats" holds:
        | id |

      Examples:
        | change                                                                    |
        | session.addAll([pupil, course]); pupil.seats.pop()                        |
        | session.addAll([pupil, course]); course.seats.pop()                       |
        | session.addAll([pupil, course]); seat.pupil = null                        |
        | pupil.seats.pop(); session.addAll([pupil, course])                        |
        | session.addAll([pupil, course]); await session.flush(); pupil.seats.pop() |

    Scenario: A new child that gets another owner of the kind that it left is saved with both
      When I run:
        """js
        session.addAll([pupil, course]);
        pupil.seats.pop();
        session.add(new Pupil({ id: 2, seats: [seat] }));
        """
      Then after commit table "seats" holds:
        | id | pupil_id | course_id |
        | 1  | 2        | 1         |

  Rule: A cascade from the side that has the foreign key follows that key

    Background:
      Given these models:
        """js
        const id = t.integer().primaryKey();
        class Theme extends registry.model("themes", { id }) {}
        class Site extends registry.model("sites", {
          id,
          theme_id: t.integer().nullable().references("themes.id"),
          theme: () => belongsTo(Theme, { cascade: "all, delete-orphan", nullable: true }),
        }) {}
        """
      And table "themes" holds:
        | id |
        | 1  |
        | 2  |
      And table "sites" holds:
        | id | theme_id |
        | 1  | 1        |
        | 2  | null     |
      And I run `const [site, other] = await session.query(Site).options(joinedLoad(Site.c.theme)).orderBy(Site.c.id).all()`
      And writes to "sites, themes" are expected

    Scenario Outline: The themes <left> are left by <change>
      When I run `(async () => { <change>; })()`
      And I run `session.query(Theme.c.id).orderBy(Theme.c.id).all()`
      Then `result.join()` is `"<left>"`

      Examples:
        | change                                                          | left |
        | site.theme_id = null; other.theme_id = 1                        | 1,2  |
        | other.theme = site.theme; session.delete(site)                  | 1,2  |
        | other.theme_id = 2; await session.flush(); session.delete(other) | 1    |

      @requires:timelyKeyChecks
      Examples:
        | change                                                          | left |
        | site.theme = null                                               | 2    |
        | site.theme_id = 2                                               | 2    |
