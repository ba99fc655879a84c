import type { Table } from "../../reference-impl/sql/schema/table.js";
import { canonical } from "../../reference-impl/sql/types/values.js";
import { expectEqual } from "../values/expect.js";
import { readCell, type Rows } from "./cells.js";
import { tableAtFault } from "./set-up-failure.js";
import type { Contents, Store } from "./store.js";
import { reflectShape, shapeOf, typeOf, type TableShape } from "./table-shape.js";
import type { Target } from "./target.js";

/** One scenario's tables. The first Given steps only draw up a plan, which is then built in one go. */
export class ScenarioTables {
  private readonly contents = new Map<Table, readonly Rows[]>();
  private building: Promise<void> | undefined;
  /** The step that planned each table, and each run of rows, which is known by its list of columns. */
  private readonly origins = new Map<Table | Rows["columns"], number>();
  /** The position of the step that is running. */
  step = 0;
  /** If building failed, the position of the step that asked for what could not be made. */
  blamed: number | undefined;

  /** `inScope` gives the tables of the scenario's `registry` and `catalog`, as they are at the time. */
  constructor(
    private readonly target: Target,
    private readonly store: Store,
    private readonly inScope: () => readonly Table[],
  ) {}

  build(): Promise<void> {
    return (this.building ??= this.store.reset(this.inSafeRuns(this.contents)).catch((error: unknown) => {
      this.blamed = this.originOf(error);
      throw error;
    }));
  }

  /** Provides the tables in scope that are not there yet. One takes the place of an earlier one of its name. */
  async provide(seed: ReadonlyMap<string, readonly Rows[]> = new Map()): Promise<void> {
    const tables = this.inScope();
    const unknown = [...seed.keys()].find((name) => !tables.some((table) => isNamed(table, name)));
    if (unknown !== undefined) throw new Error(`The fixture has rows for "${unknown}", but no such table.`);
    const added = new Map<Table, readonly Rows[]>();
    for (const table of tables.filter((candidate) => !this.contents.has(candidate))) {
      const earlier = [...this.contents.keys()].find(({ fullName }) => fullName === table.fullName);
      if (earlier && this.building) continue;
      const rows = seed.get(table.fullName) ?? seed.get(table.name) ?? (earlier && this.contents.get(earlier)) ?? [];
      if (earlier) this.contents.delete(earlier);
      this.contents.set(table, rows);
      this.origins.set(table, this.step);
      added.set(table, rows);
    }
    if (this.building) await this.store.create(this.inSafeRuns(added));
  }

  replace(name: string, rows: Rows): Promise<void> {
    return this.put(name, rows, true);
  }

  add(name: string, rows: Rows): Promise<void> {
    return this.put(name, rows, false);
  }

  async expect(name: string, rows: Rows): Promise<void> {
    await this.build();
    const shape = await this.shape(name);
    const columns = rows.columns.length > 0 ? rows.columns : [...shape.types.keys()];
    const labelled = (row: readonly unknown[]): object =>
      Object.fromEntries(columns.map((column, at) => [column, row[at]]));
    const expected = rows.values.map((row) =>
      columns.map((column, at) => {
        const type = typeOf(shape, column);
        return canonical(type, readCell(row[at], type), false, `${name}.${column}`);
      }),
    );
    const actual = await this.store.read(shape, columns);
    expectEqual(actual.map(labelled), expected.map(labelled), { anyOrder: true }, `Table "${name}" holds other rows.`);
  }

  async runPlainSql(sql: string): Promise<unknown[][]> {
    await this.build();
    return this.store.runPlainSql(sql);
  }

  private async put(name: string, rows: Rows, replacing: boolean): Promise<void> {
    const planned = findTable([...this.contents.keys()], name);
    if (planned && !this.building) {
      this.contents.set(planned, [...(replacing ? [] : (this.contents.get(planned) ?? [])), rows]);
      this.origins.set(rows.columns, this.step);
      return;
    }
    await this.build();
    await this.store.put(await this.shape(name), rows, replacing);
  }

  private originOf(error: unknown): number | undefined {
    const { filling } = this.store;
    if (filling) return this.origins.get(filling.rows.columns) ?? this.origins.get(filling.table);
    const { flavor, plain } = this.target;
    const tables = [...this.contents.keys()];
    const sql = plain.refused?.error === error ? plain.refused?.sql : undefined;
    return this.origins.get(tableAtFault(tables, flavor, sql) ?? tables[0]);
  }

  /** Where keys are checked eagerly, a row must be stored before the statement that gives it a child. */
  private inSafeRuns(contents: Contents): Contents {
    if (this.target.flavor.capabilities.timelyKeyChecks) return contents;
    const singly = ({ columns, values }: Rows): Rows[] => values.map((row) => ({ columns, values: [row] }));
    const refersToItself = (table: Table): boolean => table.foreignKeys.some((key) => key.findTarget() === table);
    return new Map([...contents].map(([table, runs]) => [table, refersToItself(table) ? runs.flatMap(singly) : runs]));
  }

  private async shape(name: string): Promise<TableShape> {
    const table = findTable([...this.contents.keys(), ...this.inScope()], name);
    return table ? shapeOf(table) : reflectShape(this.target, name);
  }
}

function isNamed(table: Table, name: string): boolean {
  return table.fullName === name || table.name === name;
}

/** The second schema's name differs from run to run, so a bare name finds its tables too. */
function findTable(tables: readonly Table[], name: string): Table | undefined {
  return tables.find(({ fullName }) => fullName === name) ?? tables.find((table) => isNamed(table, name));
}
