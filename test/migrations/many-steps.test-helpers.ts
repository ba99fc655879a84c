import { cast, check, index, t, unique, update } from "../../reference-impl/index.js";
import { migration, op } from "../../reference-impl/migrate.js";

/** The second has steps of every kind, several of which would show if they ran twice. */
export const migrations = [
  migration({
    name: "first",
    operations: [
      op.createTable("users", {
        id: t.integer().primaryKey(),
        name: t.varchar(20),
        age: t.varchar(5),
        old: t.text().nullable(),
      }),
      op.createTable("posts", {
        id: t.integer().primaryKey(),
        user_id: t.integer().references("users.id", { onDelete: "cascade" }),
      }),
      op.sql([
        "INSERT INTO users VALUES (1, 'ann', '30', 'x'), (2, 'bob', '40', NULL)",
        "INSERT INTO posts VALUES (1, 1), (2, 2)",
      ]),
    ],
  }),
  migration({
    name: "second",
    after: ["first"],
    operations: [
      op.renameColumn("users", "name", "full_name"),
      op.alterColumn("users", "age", t.integer(), { using: (c) => cast(c.age, t.integer()).plus(1) }),
      op.alterColumn("users", "id", t.bigint()),
      op.alterColumn("posts", "user_id", t.bigint()),
      op.dropColumn("users", "old"),
      op.addConstraint("users", (c) => check(c.age.ge(0))),
      op.addConstraint("users", unique(["full_name"])),
      op.data({ users: { age: t.integer() } }, ({ connection, tables: { users } }) =>
        connection.execute(update(users).set({ age: users.c.age.times(2) })),
      ),
      op.addConstraint("users", index(["age"]), { online: true }),
      op.sql("CREATE TABLE tags (id INTEGER NOT NULL PRIMARY KEY)", {
        effect: [op.createTable("tags", { id: t.integer().primaryKey() })],
      }),
      op.renameTable("posts", "articles"),
    ],
  }),
];

export const ROWS =
  "SELECT u.id, u.full_name, u.age, a.id FROM users u JOIN articles a ON a.user_id = u.id ORDER BY u.id";
export const WHOLE = ["1,ann,62,1", "2,bob,82,2"];
