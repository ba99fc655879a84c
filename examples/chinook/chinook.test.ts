import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { SOURCE_LOADER } from "../../dialect-matrix/package-root.js";
import { describeEachDatabase } from "../../dialect-matrix/testing.js";

const pathTo = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const FOLDER = pathTo("../../../shared/chinook");

describe("The Chinook example", { skip: !existsSync(FOLDER) && "the sample database is not here" }, () => {
  describeEachDatabase("on an empty database", (database) => {
    it("gets every recorded answer", async () => {
      const { stdout } = await promisify(execFile)(process.execPath, [
        "--import",
        SOURCE_LOADER,
        pathTo("main.ts"),
        FOLDER,
        database.url,
      ]);
      assert.match(stdout, /^14 of 14 answers are right\.$/m);
    });
  });
});
