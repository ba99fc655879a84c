import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutQuotedText } from "./driver-values.js";

test("quoted text is hidden, and an apostrophe is no quotation mark", () => {
  for (const [message, shown] of [
    ["Column count doesn't match value count", "Column count doesn't match value count"],
    [
      "Can't read 'it's secret': the server's file isn't there",
      "Can't read (value hidden): the server's file isn't there",
    ],
    ["l'entrée « secret » n'est pas valide", "l'entrée (value hidden) n'est pas valide"],
    ["Bad value 'secret that isn't closed", "Bad value (value hidden)"],
    ["Bad value _utf8mb4'secret' or x'0a'", "Bad value _utf8mb4(value hidden)"],
  ]) {
    assert.equal(withoutQuotedText(message), shown);
  }
});
