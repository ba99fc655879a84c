import { createRequire } from "node:module";
import { Session } from "alkahest";
import { expect, test } from "vitest";
import { takeNotes } from "./notes.mjs";

test.each(["sqlite://", process.env.DATABASE_URL])("takes notes on %s", async (url) => {
  expect(await takeNotes(url)).toBe("1 kept UniqueViolationError");
});

test("require gets the same copy", () => expect(createRequire(import.meta.url)("alkahest").Session).toBe(Session));
