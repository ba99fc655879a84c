// A migration's file. It is both TypeScript and JavaScript.
import {
  columnSource,
  constraintSource,
  constraintsOf,
  definitionSources,
  objectSource,
  type SourcePrinter,
} from "../../sql/source/declarations.js";
import { layOut } from "../../sql/source/lay-out.js";
import { call, objectOf, optionsOf, quoted, valueSource } from "../../sql/source/text.js";
import type { Action, ColumnValues } from "../history/actions.js";
import { apply } from "../history/apply.js";
import { FORMAT } from "../history/migration.js";
import { ExpressionPrinter } from "../schema/expression-source.js";
import {
  isSame,
  keyColumns,
  type ColumnState,
  type ConstraintState,
  type Schema,
  type TableState,
} from "../schema/state.js";
import { SchemaCatalog } from "../schema/to-catalog.js";
import type { MigrationNote } from "./notes.js";

/** Whether a constraint says no more than a method of its one column would. */
function isOfColumn(constraint: ConstraintState, { name, constraints }: TableState): boolean {
  const { kind, parts, table: _table, targets: _targets, ...rest } = constraint;
  const [column, ...others] = keyColumns(constraint);
  if (column === undefined || others.length > 0 || parts!.length > 1 || Object.keys(parts![0]).length > 1) return false;
  if (constraints.some((one) => one !== constraint && one.kind === kind && keyColumns(one).join() === column))
    return false;
  if (kind === "foreignKey") return !constraint.targets![0].includes(".") && !constraint.inherited;
  return isSame(rest, kind === "index" ? { name: `ix_${name}_${column}` } : {});
}

class Writer {
  readonly #expressions = new ExpressionPrinter();
  readonly #printer: SourcePrinter = {
    use: (name) => this.#expressions.use(name),
    expression: (node) => this.#expressions.stored(node),
    query: () => "",
  };

  get imports(): string[] {
    return [...this.#expressions.used].filter((name) => name !== "c").sort((a, b) => a.localeCompare(b, "en"));
  }

  operation(action: Action, before: Schema, after: Schema): string {
    const write = (...args: (string | undefined)[]): string => call(`op.${action.op}`, ...args);
    switch (action.op) {
      case "createTable":
        return write(...this.#table(action.table, after));
      case "dropTable":
        return write(quoted(action.table));
      case "renameTable":
        return write(quoted(action.table), quoted(action.to));
      case "alterTable":
        return write(quoted(action.table), objectOf(definitionSources(action.definition, this.#printer)) ?? "{}");
      case "addColumn":
      case "alterColumn": {
        const options = objectOf({ ...this.#values(action), online: action.online ? "true" : undefined });
        return write(quoted(action.table), quoted(action.column.name), this.#column(action.column), options);
      }
      case "dropColumn":
        return write(
          quoted(action.table),
          quoted(action.column),
          objectOf({ down: objectOf(this.#values(action.down)) }),
        );
      case "renameColumn":
        return write(quoted(action.table), quoted(action.column), quoted(action.to));
      case "addConstraint":
      case "dropConstraint": {
        const { table, constraint, online } = action;
        const state = before.tables.get(table)!;
        const byName =
          action.op === "dropConstraint" &&
          constraint.name !== undefined &&
          state.constraints.filter(({ name }) => name === constraint.name).length === 1;
        const source = byName
          ? quoted(constraint.name)
          : this.#ofColumns(() => this.#constraint(constraint, state, before));
        return write(quoted(table), source, optionsOf({ online }));
      }
      case "create":
      case "alter":
        return write(objectSource(action.object, this.#printer));
      case "drop": {
        const {
          kind,
          name,
          schema,
          table,
          arguments: signature,
        } = action.object as typeof action.object & { table?: string; arguments?: string };
        return write(optionsOf({ kind, name, schema, table, arguments: signature }));
      }
      default:
        throw new TypeError(`op.${action.op}() is only ever written by hand.`);
    }
  }

  /** Puts `(c) =>` before source that needs it. */
  #ofColumns(write: () => string): string {
    this.#expressions.used.delete("c");
    const source = write();
    return this.#expressions.used.has("c") ? `(c) => ${source}` : source;
  }

  #values({ fill }: ColumnValues = {}): Record<string, string | undefined> {
    return { fill: fill && this.#expressions.stored(fill.node) };
  }

  #column({ name: _name, type, ...settings }: ColumnState, more: object = {}): string {
    // JavaScript has no type arguments.
    return columnSource({ type, settings: { ...settings, ...more } }, this.#printer, true);
  }

  #constraint(constraint: ConstraintState, table: TableState, schema: Schema): string {
    const [spec] = constraintsOf(new SchemaCatalog(schema).make({ ...table, constraints: [constraint] }));
    const hasNamesake = spec.kind === "foreignKey" && schema.tables.has(`${table.schema}.${spec.table}`);
    const plain = spec.kind === "foreignKey" ? { ...spec, inDefaultSchema: hasNamesake || undefined } : spec;
    const expression: SourcePrinter["expression"] = (node) => this.#expressions.expression(node);
    return constraintSource(plain, { ...this.#printer, expression });
  }

  #table(table: TableState, schema: Schema): (string | undefined)[] {
    const inline = table.constraints.filter(
      (one) => isOfColumn(one, table) && !schema.tables.has(`${table.schema}.${one.table}`),
    );
    const settingsOf = ({ name, nullable }: ColumnState): object => {
      const own = inline.filter((one) => keyColumns(one)[0] === name);
      const entries = own.map(({ kind, parts: _parts, table: target, targets, ...options }) =>
        kind === "foreignKey" ? ["references", { ...options, target: `${target}.${targets![0]}` }] : [kind, true],
      );
      return Object.fromEntries(nullable ? entries.filter(([key]) => key !== "primaryKey") : entries) as object;
    };
    const isInline = (one: ConstraintState): boolean =>
      inline.includes(one) &&
      !(
        one.kind === "primaryKey" && table.columns.some(({ name, nullable }) => nullable && name === keyColumns(one)[0])
      );
    const listed = table.constraints.filter((one) => !isInline(one));
    // An object would put a name that is a number first, and a partition without columns would take its parent's.
    const asList = table.columns.length === 0 || table.columns.some(({ name }) => /^\d+$/.test(name));
    const sources = table.columns.map((one) => [
      one.name,
      this.#column(one, { ...settingsOf(one), ...(asList && { name: one.name }) }),
    ]);
    const columns = asList
      ? `[${sources.map(([, source]) => source).join(", ")}]`
      : objectOf(Object.fromEntries(sources))!.replace("{ ", "{\n");
    const constraints = (): string => `[${listed.map((one) => this.#constraint(one, table, schema)).join(", ")}]`;
    const options = objectOf({
      schema: table.schema && quoted(table.schema),
      ...definitionSources(table.definition, this.#printer),
      constraints: listed.length === 0 ? undefined : this.#ofColumns(constraints),
    });
    return [quoted(table.name), columns, options];
  }
}

export interface Draft {
  readonly name: string;
  readonly after: readonly string[];
  readonly actions: readonly Action[];
  readonly notes: readonly MigrationNote[];
}

export function migrationSource({ name, after, actions, notes }: Draft, before: Schema): string {
  const writer = new Writer();
  let schema = before;
  const operations = actions.map((action) => writer.operation(action, schema, (schema = apply(schema, action))));
  const fields = {
    format: String(FORMAT),
    name: quoted(name),
    after: valueSource(after),
    operations: `[${operations.join(", ")}]`,
  };
  const lines = [
    ...(writer.imports.length > 0 ? [`import { ${writer.imports.join(", ")} } from "alkahest";`] : []),
    'import { migration, op } from "alkahest/migrate";',
    "",
    ...notes.map(
      ({ risk, message }) =>
        `// ${risk[0].toUpperCase()}${risk.slice(1)}: ${message.replace(/[\r\n\u2028\u2029]/g, " ")}`,
    ),
    `export default migration(${objectOf(fields)!.replace("{ ", "{\n")});`,
  ];
  return layOut(lines.join("\n"));
}
