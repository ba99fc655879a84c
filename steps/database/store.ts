import { inspect } from "node:util";
import type { DialectTesting } from "../../reference-impl/engine/testing-contract.js";
import { createStatements } from "../../reference-impl/sql/ddl/plan.js";
import type { Table } from "../../reference-impl/sql/schema/table.js";
import { decoderFor, encoderFor } from "../../reference-impl/sql/types/codecs.js";
import { classify, isControl, isWrite, type Classification } from "../statements/classify.js";
import { readCell, Written, type Rows } from "./cells.js";
import { portableTesting, testingOf } from "./portable-testing.js";
import { insertSql, selectSql } from "./sql-text.js";
import { shapeOf, typeOf, type TableShape } from "./table-shape.js";
import type { Target } from "./target.js";

/** The rows that each table starts with. */
export type Contents = ReadonlyMap<Table, readonly Rows[]>;

const EXACTLY = { depth: null, maxArrayLength: null, maxStringLength: null };

/** Puts each table after those that its rows really refer to, so that even tables in a cycle can be filled. */
function inFillingOrder(contents: Contents): Table[] {
  const ordered: Table[] = [];
  const met = new Set<Table>();
  const isNull = (cell: unknown): boolean => (cell instanceof Written ? cell.text === "null" : (cell ?? null) === null);
  const visit = (table: Table | undefined): void => {
    const runs = table && contents.get(table);
    if (!runs || met.has(table)) return;
    met.add(table);
    for (const key of table.foreignKeys) {
      const [{ name }] = key.columns;
      const used = runs.some(({ columns, values }) => values.some((row) => !isNull(row[columns.indexOf(name)])));
      if (used) visit(key.findTarget());
    }
    ordered.push(table);
  };
  for (const table of contents.keys()) visit(table);
  return ordered;
}

/**
 * What the database holds, from one scenario to the next. DDL is slow, so tables are kept while their definitions
 * stay the same, and so are their rows while nothing writes. Whatever may have changed is made anew.
 */
export class Store {
  readonly testing: DialectTesting;
  private readonly ownTesting: DialectTesting | undefined;
  /** The DDL that made the present tables, unless they may have changed since. */
  private structure: string | undefined;
  /** For each table whose key counter has not moved, the rows that it was given. */
  private filled = new Map<string, string>();
  private written = false;
  private generation = 0;
  /** The table and the rows that are being put in, and so stay here if that fails. */
  filling: { readonly table: Table; readonly rows: Rows } | undefined;

  constructor(private readonly target: Target) {
    this.ownTesting = testingOf(target.dialect);
    this.testing = this.ownTesting ?? portableTesting(target);
  }

  /** Takes note of a statement that anyone sent. */
  saw({ kind, writes }: Classification): void {
    if (kind !== "SELECT" && !isWrite(kind) && !isControl(kind)) this.distrust();
    for (const { verb, table } of writes) {
      this.written = true;
      if (verb === "DELETE") continue;
      for (const name of this.filled.keys()) if (name === table || name.endsWith(`.${table}`)) this.filled.delete(name);
    }
  }

  /** From now on, anything may have been done to the database. */
  distrust(): void {
    this.structure = undefined;
    this.generation++;
  }

  /** Leaves the database with these tables and rows, and nothing else. */
  async reset(contents: Contents): Promise<void> {
    this.filling = undefined;
    const tables = [...contents.keys()];
    const statements = createStatements(tables, this.target.flavor);
    const structure = statements.join(";\n");
    const filled = new Map(tables.map((table) => [table.fullName, inspect(contents.get(table), EXACTLY)]));
    const moved = tables.filter(({ fullName }) => this.filled.get(fullName) !== filled.get(fullName));
    const reusable = structure === this.structure;
    if (reusable && !this.written && moved.length === 0) return;
    this.structure = undefined;
    if (reusable) {
      if (tables.length > 0) await this.empty(tables);
      await this.fill(contents, moved);
    } else {
      await this.dropEverything();
      await this.create(contents, statements);
    }
    // Nothing here winds a sequence back.
    const counted = tables.some(({ columns }) => columns.some(({ settings }) => settings.sequence));
    if (this.ownTesting && !counted) this.structure = structure;
    this.filled = filled;
    this.written = false;
  }

  /** Adds tables to those that are there. */
  async create(
    contents: Contents,
    statements = createStatements([...contents.keys()], this.target.flavor),
  ): Promise<void> {
    this.distrust();
    for (const sql of statements) await this.target.plain.run(sql);
    const withRows = [...contents].flatMap(([table, runs]) => (runs.length > 0 ? [table] : []));
    await this.fill(contents, withRows);
  }

  /** Changes one table's rows in the course of a scenario. */
  async put(shape: TableShape, rows: Rows, replacing: boolean): Promise<void> {
    this.saw({ kind: "INSERT", writes: [{ verb: "INSERT", table: shape.name, columns: rows.columns }] });
    if (replacing) await this.empty([shape]);
    await this.insert(shape, rows);
    await this.restartKeys(shape);
  }

  async read(shape: TableShape, columns: readonly string[]): Promise<unknown[][]> {
    const { flavor, plain } = this.target;
    const decoders = columns.map((column) => decoderFor(flavor, typeOf(shape, column)));
    const { rows } = await plain.run(this.stamped(selectSql(flavor, shape, columns)));
    return rows.map((row) => decoders.map((decode, at) => (decode && row[at] !== null ? decode(row[at]) : row[at])));
  }

  async runPlainSql(sql: string): Promise<unknown[][]> {
    const classification = classify(sql);
    this.saw(classification);
    const { kind } = classification;
    return (await this.target.plain.run(kind === "SELECT" || isWrite(kind) ? this.stamped(sql) : sql)).rows;
  }

  /** Keeps a driver from reusing a statement that it prepared for an earlier table of the same name. */
  private stamped(sql: string): string {
    return `${sql.replace(/;\s*$/, "")}\n/* ${this.generation} */`;
  }

  private dropEverything(): Promise<void> {
    const { plain, secondSchema } = this.target;
    return plain.use(async (connection) => {
      if (secondSchema !== undefined) await this.testing.dropEverything(connection, secondSchema);
      await this.testing.dropEverything(connection);
    });
  }

  private empty(tables: readonly { name: string; schema?: string }[]): Promise<void> {
    return this.target.plain.use((connection) => this.testing.emptyTables(connection, tables));
  }

  private async fill(contents: Contents, toRestart: readonly Table[]): Promise<void> {
    for (const table of inFillingOrder(contents)) {
      const shape = shapeOf(table);
      const runs = contents.get(table) ?? [];
      const numbered = runs.every(({ columns }) => columns.includes(shape.generatedKey ?? ""));
      // Rows without a key of their own take it from the counter, which must then be right before each run.
      for (const rows of runs) {
        if (!numbered) await this.restartKeys(shape);
        this.filling = { table, rows };
        await this.insert(shape, rows);
        this.filling = undefined;
      }
      if (!numbered || toRestart.includes(table)) await this.restartKeys(shape);
    }
  }

  private async insert(shape: TableShape, { columns, values }: Rows): Promise<void> {
    const { flavor, plain } = this.target;
    const encoders = columns.map((column) => {
      const type = typeOf(shape, column);
      const encode = encoderFor(flavor, type, true, `${shape.name}.${column}`);
      return (cell: unknown) => encode(readCell(cell, type));
    });
    const perStatement = Math.floor(flavor.limits.parameters / Math.max(columns.length, 1));
    for (let from = 0; from < values.length; from += perStatement) {
      const rows = values.slice(from, from + perStatement);
      const parameters = rows.flatMap((row) => encoders.map((encode, at) => encode(row[at])));
      await plain.run(this.stamped(insertSql(flavor, shape, columns, rows.length)), parameters);
    }
  }

  private async restartKeys(shape: TableShape): Promise<void> {
    const { generatedKey } = shape;
    if (generatedKey === undefined) return;
    await this.target.plain.use((connection) => this.testing.restartKeys(connection, shape, generatedKey));
  }
}
