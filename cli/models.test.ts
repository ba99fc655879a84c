import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { alkahest, query, scratchPath } from "./command.test-helpers.js";

test("alkahest models prints source, and nothing else", async () => {
  const url = `sqlite:///${scratchPath("shop.db")}`;
  await query(
    "sqlite",
    url,
    "CREATE TABLE users (user_id INTEGER PRIMARY KEY)",
    "CREATE TABLE notes (id INTEGER PRIMARY KEY)",
  );
  const { status, stdout, stderr } = await alkahest([
    "models",
    "--url",
    url,
    "--only",
    "users",
    "--keep-names",
    "--no-relationships",
  ]);
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(
    stdout,
    /^import .* from "alkahest";\n[^]*\nexport class User extends registry.model\("users", \{\n {2}user_id: /,
  );
  assert.doesNotMatch(stdout, /notes/);
});

test("a mistyped path is one line and status 2, and makes no file", async () => {
  const path = scratchPath("absent.db");
  const { status, stdout, stderr } = await alkahest(["models", "--url", `sqlite:///${path}`]);
  assert.deepEqual([status, stdout, existsSync(path)], [2, "", false]);
  assert.match(stderr, /^error: .*absent\.db.*\n$/);
});
