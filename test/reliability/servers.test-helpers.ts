import assert from "node:assert/strict";
import { after, before, describe } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { Engine } from "../../reference-impl/index.js";
import type { ServerName } from "../../dialect-matrix/databases.js";
import { findRecipe } from "../../dialect-matrix/provisioners/recipes.js";
import {
  leftOut,
  startThrowawayServer,
  type ThrowawayOptions,
  type ThrowawayServer,
} from "../../dialect-matrix/testing.js";

/** The sizes that docs/reliability.md reports, in place of the quick ones. */
export const FULL_SIZE = Boolean(process.env.ALKAHEST_FULL_SIZE);

export interface OwnServer {
  readonly name: ServerName;
  /** Set once the suite's tests and hooks run. */
  readonly server: ThrowawayServer;
}

const NAMES: readonly ServerName[] = ["postgresql", "mariadb", "mysql"];
const recipes = await Promise.all(NAMES.map(findRecipe));

/** Declares a suite for each installed server, on a private one: these tests must never meet a server that is in use. */
export function describeOwnServers(
  title: string,
  body: (own: OwnServer) => void,
  { only = NAMES, options }: { only?: readonly ServerName[]; options?: (name: ServerName) => ThrowawayOptions } = {},
): void {
  for (const name of only) {
    const skip = leftOut(name) || (recipes[NAMES.indexOf(name)] === undefined && `${name} is not installed`);
    void describe(`${title} [${name}]`, { skip }, () => {
      const own = { name } as { name: ServerName; server: ThrowawayServer };
      before(async () => void (own.server = await startThrowawayServer(name, options?.(name))));
      body(own);
      after(() => own.server?.close());
    });
  }
}

export async function until(what: string, condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 30_000; !(await condition()); await sleep(10)) {
    assert.ok(Date.now() < deadline, `This never happened: ${what}`);
  }
}

/** The first value of some SQL, run outside any transaction. */
export async function ask(engine: Engine, sql: string): Promise<unknown> {
  await using connection = await engine.connect({ autocommit: true });
  const result = await connection.executeDriverSql(sql);
  return result.returnsRows ? result.scalar() : undefined;
}

export function assertNothingHeld(engine: Engine): void {
  for (const { checkedOut, waiting } of [engine.pool, ...engine.replicaPools]) {
    assert.deepEqual({ checkedOut, waiting }, { checkedOut: 0, waiting: 0 });
  }
}
