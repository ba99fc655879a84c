import { DIALECTS, familyOf } from "../../dialect-matrix/databases.js";
import type { Dialect, DriverConnection } from "../../reference-impl/engine/contract.js";
import type { CatalogQuery } from "../../reference-impl/engine/reflection/introspector.js";
import type { DialectTesting } from "../../reference-impl/engine/testing-contract.js";
import { tableName } from "./sql-text.js";
import type { Target } from "./target.js";

export function catalogQuery(connection: DriverConnection): CatalogQuery {
  return async (sql, parameters = []) => (await connection.execute(sql, parameters)).rows;
}

/** Runs one statement of each list of alternatives, in whatever order the database accepts. */
async function runUntilDone(connection: DriverConnection, tasks: readonly (readonly string[])[]): Promise<void> {
  let refusal: unknown;
  const left: (readonly string[])[] = [];
  for (const alternatives of tasks) {
    let done = false;
    for (const sql of alternatives) {
      try {
        done ||= Boolean(await connection.execute(sql, []));
      } catch (error) {
        refusal = error;
      }
    }
    if (!done) left.push(alternatives);
  }
  if (left.length === 0) return;
  if (left.length === tasks.length) throw refusal;
  await runUntilDone(connection, left);
}

/** The dialect's own, or else that of the built-in server whose SQL it speaks. Standard SQL serves for SQLite. */
export function testingOf(dialect: Dialect): DialectTesting | undefined {
  const family = familyOf(dialect);
  const inherited = family === undefined || family === "sqlite" ? undefined : DIALECTS[family].testing;
  return dialect.testing ?? inherited;
}

/** Stands in for a dialect's missing `testing` part, in standard SQL. It cannot restart keys. */
export function portableTesting({ dialect: { introspector }, flavor }: Target): DialectTesting {
  return {
    async dropEverything(connection, given) {
      const query = catalogQuery(connection);
      const schema = given ?? (await introspector.naming(query)).defaultSchema ?? "";
      const sequences = (await introspector.sequences(query, schema)).map(({ name }) => ({ name, kind: "sequence" }));
      const drops = [...(await introspector.listTables(query, schema)), ...sequences].map(({ name, kind }) => {
        const sql = `DROP ${kind.toUpperCase()} IF EXISTS ${tableName(flavor, { name, schema: given })}`;
        return [sql, `${sql} CASCADE`];
      });
      await runUntilDone(connection, drops);
    },
    emptyTables: (connection, tables) =>
      runUntilDone(
        connection,
        tables.map((table) => [`DELETE FROM ${tableName(flavor, table)}`]),
      ),
    restartKeys: () => Promise.resolve(),
  };
}
