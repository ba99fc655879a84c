import { expressionNode } from "../../sql/expressions/operands.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import type { Deferrable } from "../../sql/schema/constraints.js";
import type { Table } from "../../sql/schema/table.js";
import type { ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { columnsIn, replaceColumns } from "../../sql/tree/walk.js";
import type { ColumnAttribute } from "../attributes/value-attributes.js";
import { compileEvaluator, DECLINED, type Evaluator } from "../evaluate/evaluator.js";
import type { Mapper } from "../mapping/mapper.js";
import { identityKey, type IdentityKey } from "../state/identity-key.js";
import { looseKey } from "../state/key-matching.js";
import { perMapper } from "../state/per-mapper.js";

/** A primary key, a unique constraint or a unique index, as one model's objects fill it. */
export interface UniqueKey {
  /** The same for every model that shares the constraint. */
  readonly constraint: object;
  readonly table: Table;
  readonly name: string | undefined;
  readonly primary: boolean;
  readonly deferrable: Deferrable | undefined;
  readonly parts: readonly ExprNode[];
  readonly where: ExprNode | undefined;
  /** What its parts and its condition are seen to read. */
  readonly attributes: readonly ColumnAttribute[];
  /** The same, or every column where some of it is beyond the evaluator, as SQL text is. */
  readonly inputs: readonly ColumnAttribute[];
}

/** A row's place in a unique key. `exact` is unset where only the database could work it out. */
export interface Claim {
  readonly exact: IdentityKey | undefined;
  /** Equal for all values that may clash. Unset where any may. */
  readonly loose: IdentityKey | undefined;
}

export const uniqueKeysOf = perMapper((mapper): readonly UniqueKey[] => {
  if (mapper.tables.length === 0) return [];
  const spelledOut = <T>(root: T): T =>
    replaceColumns(root, (node) => {
      const computed = mapper.attributeOfColumn(node)?.column?.settings.computed;
      return computed && expressionNode(computed, "computed()");
    });
  const keyOf = (constraint: object, table: Table, given: readonly ExprNode[], more: Partial<UniqueKey>): UniqueKey => {
    const [parts, where] = [spelledOut(given), spelledOut(more.where)];
    const attributes = [...new Set(columnsIn([parts, where]).flatMap((node) => mapper.attributeOfColumn(node) ?? []))];
    const isPlain = [...parts, ...(where ? [where] : [])].every(
      (node) => node.kind === "column" || compileEvaluator(node),
    );
    const inputs = isPlain
      ? attributes
      : mapper.mappedColumns.flatMap(({ attribute, column }) => (column?.table === table ? [attribute] : []));
    return {
      constraint,
      table,
      name: undefined,
      primary: false,
      deferrable: undefined,
      ...more,
      parts,
      where,
      attributes,
      inputs,
    };
  };
  const nodes = (columns: readonly { node: ColumnNode }[]): ColumnNode[] => columns.map(({ node }) => node);
  // A column of another class in the table is null in this one's rows.
  const isFilled = (parts: readonly ExprNode[]): boolean =>
    parts.every((part) => part.kind !== "column" || mapper.attributeOfColumn(part) !== undefined);
  return [
    keyOf(mapper.root, mapper.tables[0]!.table, nodes(mapper.keyAttributes), { primary: true }),
    ...mapper.tables.flatMap(({ table }) => [
      ...table.uniqueConstraints
        .filter(({ columns, deferrable }) => deferrable !== "deferred" && isFilled(nodes(columns)))
        .map((each) => keyOf(each, table, nodes(each.columns), { name: each.name, deferrable: each.deferrable })),
      ...table.indexes.flatMap((each) => {
        const parts = each.parts.map(({ operand }) => operand);
        return each.unique && isFilled(parts)
          ? [keyOf(each, table, parts, { name: each.name, where: each.where })]
          : [];
      }),
    ]),
  ];
});

export function describeKey({ name, primary, table, attributes }: UniqueKey): string {
  const columns = attributes.map(({ column, key }) => column?.name ?? key).join(", ");
  return `the ${primary ? "primary key" : "unique constraint"}${name === undefined ? "" : ` "${name}"`} of "${table.name}" (${columns})`;
}

/** Works out places in unique keys. A value that is `DECLINED` is unknown, and one that is undefined is yet to be generated. */
export class Claims {
  readonly #flavor: SqlFlavor;
  readonly #evaluators = new Map<ExprNode, Evaluator | undefined>();

  constructor(flavor: SqlFlavor) {
    this.#flavor = flavor;
  }

  evaluate(node: ExprNode, mapper: Mapper, valueOf: (attribute: ColumnAttribute) => unknown): unknown {
    const read = (column: ColumnNode): unknown => {
      const attribute = mapper.attributeOfColumn(column);
      return attribute === undefined ? DECLINED : valueOf(attribute);
    };
    if (node.kind === "column") return read(node);
    if (!this.#evaluators.has(node)) this.#evaluators.set(node, compileEvaluator(node, { flavor: this.#flavor }));
    const evaluator = this.#evaluators.get(node);
    return evaluator === undefined ? DECLINED : evaluator(read);
  }

  /** Undefined for a row that can clash with none. */
  of({ parts, where }: UniqueKey, mapper: Mapper, valueOf: (attribute: ColumnAttribute) => unknown): Claim | undefined {
    const included = where === undefined || this.evaluate(where, mapper, valueOf);
    if (included === false || included === null) return undefined;
    const values = parts.map((part) => this.evaluate(part, mapper, valueOf));
    if (values.includes(null) || values.includes(undefined)) return undefined;
    if (values.includes(DECLINED)) return { exact: undefined, loose: undefined };
    return { exact: included === true ? identityKey(parts, values) : undefined, loose: looseKey(parts, values) };
  }
}
