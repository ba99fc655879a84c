// For this project's own tests and benchmarks.
import { after, before, describe } from "node:test";
import { DATABASES, settingFor, variableFor, type DatabaseName } from "./databases.js";
import { openSandbox, type Sandbox } from "./sandbox.js";

export { startThrowawayServer, type ThrowawayOptions, type ThrowawayServer } from "./provisioners/binaries.js";
export { provision } from "./provisioners/index.js";
export { openSandbox, type DatabaseName };

/** An empty database that one suite has to itself. Only `name` is known before the suite's tests and hooks run. */
export interface TestDatabase extends Sandbox {
  readonly name: DatabaseName;
}

export interface EachDatabaseOptions {
  readonly only?: readonly DatabaseName[];
}

/** Why a database's suites are skipped, where `npm test -- --only` names others. */
export function leftOut(name: DatabaseName): string | false {
  return process.env.ALKAHEST_ONLY?.split(",").includes(name) === false && "--only names other databases";
}

/**
 * Declares a suite for SQLite and for each server that ALKAHEST_<DB>_URL names, as `npm test` arranges.
 * The suites of the other servers are skipped.
 */
export function describeEachDatabase(
  title: string,
  body: (database: TestDatabase) => void,
  options: EachDatabaseOptions | readonly DatabaseName[] = {},
): void {
  const names = "length" in options ? options : (options.only ?? DATABASES);
  for (const name of names) {
    const missing = name !== "sqlite" && !settingFor(name, "URL") && `${variableFor(name, "URL")} is not set`;
    const skip = leftOut(name) || missing;
    void describe(`${title} [${name}]`, { skip }, () => {
      const database = { name } as TestDatabase & { close?(): Promise<void> };
      before(async () => void Object.assign(database, await openSandbox(name)));
      body(database);
      after(() => database.close?.());
    });
  }
}
