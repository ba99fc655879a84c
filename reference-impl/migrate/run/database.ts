import { Connection } from "../../engine/connection/connection.js";
import { Engine } from "../../engine/engine.js";
import type {
  DialectMigrations,
  LiveDatabase,
  MigrationQuery,
  TableChange,
  TableConstraint,
} from "../../engine/migration-contract.js";
import { textRows } from "../../engine/reflection/catalog-rows.js";
import type { TableDescription } from "../../engine/reflection/introspector.js";
import { SchemaReader } from "../../engine/reflection/schema-reader.js";
import { describeKind } from "../../sql/checks.js";
import { ArgumentError, UnsupportedError } from "../../sql/errors.js";
import type { Table } from "../../sql/schema/table.js";
import { MigrationError } from "../errors.js";
import { digest } from "../history/actions.js";
import { toolsFor, type Tools } from "../plan/tools.js";
import { mentions } from "../schema/sql-words.js";
import { TableComparison } from "./compare.js";

/** The database that is being migrated, on one connection whose statements commit by themselves. */
export class Database implements LiveDatabase {
  readonly connection: Connection;
  readonly dialect: DialectMigrations;
  readonly tools: Tools;
  readonly #defaultSchema: string;

  constructor(connection: Connection, dialect: DialectMigrations, defaultSchema: string) {
    this.connection = connection;
    this.dialect = dialect;
    this.tools = toolsFor(connection.flavor, defaultSchema);
    this.#defaultSchema = defaultSchema;
  }

  readonly query: MigrationQuery = (sql, parameters) =>
    textRows(async () => (await this.connection.run({ sql, writes: false, locks: false }, parameters ?? [])).rows, sql);

  async send(sql: string): Promise<void> {
    await this.connection.run({ sql, writes: true, locks: false }, []);
  }

  refuse(message: string): never {
    throw new MigrationError(message);
  }

  async describe({ schema, name }: Pick<Table, "schema" | "name">): Promise<TableDescription | undefined> {
    const query = async (sql: string, parameters: readonly string[] = []): Promise<unknown[][]> =>
      (await this.connection.run({ sql, writes: false, locks: false }, parameters)).rows;
    const found = await this.connection.dialect.introspector.describeTables(query, schema ?? this.#defaultSchema, [
      name,
    ]);
    return found.find((one) => one.name === name) ?? found.find((one) => one.name.toLowerCase() === name.toLowerCase());
  }

  async compare(table: Table): Promise<TableComparison> {
    const live = await this.describe(table);
    if (live === undefined)
      this.refuse(`The database has no table "${table.fullName}". See what else differs with migrate verify.`);
    return new TableComparison(table, live, this.tools, this.dialect);
  }

  async nameOf(table: Table, constraint: TableConstraint): Promise<string | undefined> {
    return (await this.compare(table)).nameOf(constraint);
  }

  async unknownParts(table: Table): Promise<string[]> {
    const differences = (await this.compare(table)).differences();
    const isLost = (kind: string, message: string): boolean =>
      !message.startsWith("The index") && (kind !== "missing" || message.startsWith("The column"));
    return differences.filter(({ kind, message }) => isLost(kind, message)).map(({ message }) => message);
  }

  /** A database would drop, or silently narrow, an index that somebody made on a column which is being dropped. */
  async guard({ before, columns }: TableChange): Promise<void> {
    const dropped = columns.flatMap((one) => (one.after === undefined ? one.before!.name : []));
    if (dropped.length === 0) return;
    for (const { name, reads } of (await this.compare(before)).unknownIndexes) {
      const column = dropped.find((one) => mentions(reads, one));
      if (column === undefined) continue;
      this.refuse(
        `The index "${name}" is not in the history, and needs ${before.fullName}.${column}. Drop that index first.`,
      );
    }
  }

  /** Changes whenever one of these tables does, or with none, anything in the default schema. */
  async fingerprint(tables: readonly Table[] | undefined): Promise<string> {
    const seen: unknown[] = [];
    for (const table of tables ?? []) seen.push(await this.describe(table));
    if (tables === undefined) {
      const reader = new SchemaReader(this.connection);
      seen.push(
        await reader.describeAll(undefined),
        await reader.listObjects(undefined),
        await reader.sequences(undefined),
      );
    }
    return digest(JSON.stringify(seen, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value)));
  }
}

/** Runs `work` on a connection of its own. */
export async function withDatabase<T>(
  owner: string,
  engine: Engine,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  if (!(engine instanceof Engine)) {
    const reason = (engine as unknown) instanceof Connection ? " It manages its own connection and transactions." : "";
    throw new ArgumentError(`${owner} takes an engine, not ${describeKind(engine)}.${reason}`);
  }
  const dialect = await engine.dialect.migrations?.();
  if (dialect === undefined)
    throw new UnsupportedError(
      `The adapter for ${engine.dialect.name} has no migrations. Use a built-in dialect to migrate.`,
    );
  const connection = await engine.connect({ autocommit: true });
  try {
    const { defaultSchema } = await new SchemaReader(connection).naming();
    if (defaultSchema === undefined)
      throw new ArgumentError("The connection has no default schema. Name a database in the URL.");
    return await work(new Database(connection, dialect, defaultSchema));
  } finally {
    await connection.close();
  }
}
