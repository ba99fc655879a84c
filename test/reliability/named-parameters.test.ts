import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { createEngine, literal, select, text } from "../../reference-impl/index.js";
import { describeEachDatabase, type DatabaseName } from "../../dialect-matrix/testing.js";

const RUNS = { seed: 8, numRuns: process.env.ALKAHEST_FULL_SIZE ? 20_000 : 1000 };
const PARAMS = { a: "first", b: "second" };

const MYSQL_MISREAD = [{ sql: String.raw`SELECT '\'\\:a', :a`, values: ["'\\:a", "first"] }];
/** Each of these reads otherwise by another database's quoting. */
const MISREAD: Record<DatabaseName, { sql: string; values: string[] }[]> = {
  sqlite: [{ sql: String.raw`SELECT :a AS [/*], '*/\:a'`, values: ["first", "*/\\:a"] }],
  postgresql: [{ sql: String.raw`SELECT /* /* */ " */ '"', '\:a', ''`, values: ['"', "\\:a", ""] }],
  mariadb: MYSQL_MISREAD,
  mysql: MYSQL_MISREAD,
};

/** Something to select, and the value that it stands for. */
type Item = readonly [sql: string, value: string];

const pieces = fc.constantFrom(
  ":a",
  ":b",
  "::",
  "'",
  '"',
  "`",
  "\\",
  "--",
  "/*",
  "*/",
  "#",
  "$$",
  "$1",
  "?",
  "[",
  " ",
  "e",
  "é",
);
const noise = fc.array(pieces, { maxLength: 6 }).map((all) => all.join(""));
const doubled = (body: string, quote: string): string => quote + body.replaceAll(quote, quote + quote) + quote;
const slashed = (body: string): string => body.replace(/['\\]/g, "\\$&");
const blockComment = noise.map((body) => `/* ${body.replaceAll("*", "")} */`);

/** The quotes, comments and casts that a database understands. */
function statements(name: DatabaseName): fc.Arbitrary<{ sql: string; values: string[] }> {
  const mysql = name === "mysql" || name === "mariadb";
  const items: fc.Arbitrary<Item>[] = [
    fc.constantFrom<Item>([":a", "first"], [":b", "second"]),
    noise.map((body) => [doubled(mysql ? body.replaceAll("\\", "\\\\") : body, "'"), body]),
    noise.map((body) => [`:a AS ${doubled(`x${body}x`, mysql ? "`" : '"')}`, "first"]),
  ];
  const gaps = [fc.constant(" "), blockComment, noise.map((body) => `-- ${body}\n`)];
  if (name === "postgresql") {
    items.push(
      fc.constantFrom<Item>([":b::text", "second"], ["'1'::integer::text", "1"], ["((ARRAY['p', 'q'])[2:2])[1]", "q"]),
      noise.map((body) => [`E'${slashed(body)}'`, body]),
      noise.map((body) => [`$q$${body}$q$`, body]),
    );
  }
  if (name === "postgresql") gaps.push(fc.tuple(blockComment, blockComment).map(([a, b]) => `/* ${a} ${b.slice(2)}`));
  if (name === "sqlite") items.push(noise.map((body) => [`:a AS [${body}]`, "first"]));
  if (mysql) items.push(noise.map((body) => [`'${slashed(body)}'`, body]));
  if (mysql) gaps.push(noise.map((body) => `# ${body}\n`));
  return fc.array(fc.tuple(fc.oneof(...gaps), fc.oneof(...items)), { minLength: 1, maxLength: 5 }).map((parts) => ({
    sql: `SELECT ${parts.map(([gap, [sql]]) => `${gap} ${sql}`).join(", ")}`,
    values: parts.map(([, [, value]]) => value),
  }));
}

describeEachDatabase("named parameters in SQL text", (database) => {
  test("are found among any strings, quoted names, comments and casts", async () => {
    await using engine = createEngine(database.url);
    await using connection = await engine.connect({ autocommit: true });
    const property = fc.asyncProperty(statements(database.name), async ({ sql, values }) => {
      assert.deepEqual([...(await connection.execute(text(sql), PARAMS)).one()], values);
      assert.equal(connection.writeCount, 0);
    });
    await fc.assert(property, { ...RUNS, examples: MISREAD[database.name].map((example) => [example]) });
  });

  test("may have any letters, and a closing comment swallows nothing", async () => {
    await using engine = createEngine(database.url);
    const statement = select(literal(1))
      .where(text(":naïve = 'x' -- a note", { naïve: "x" }))
      .limit(0);
    assert.deepEqual((await engine.execute(statement)).all(), []);
    assert.equal((await engine.execute(statement.limit(1))).scalar(), 1);
  });
});
