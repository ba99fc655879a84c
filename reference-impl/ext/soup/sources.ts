import { NoPrimaryKeyError } from "../../orm/errors.js";
import { findMapper, mapperOf } from "../../orm/expressions/lookup.js";
import { describeKind } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Criterion } from "../../sql/expressions/expr.js";
import { AS_FROM, AS_QUERY, isFromLike, isQueryLike } from "../../sql/expressions/expression.js";
import { criterionNode } from "../../sql/expressions/operands.js";
import { joinNode } from "../../sql/statements/joins.js";
import type { ColumnNode, FromNode, JoinNode, SourceNode } from "../../sql/tree/nodes.js";
import { fromColumns } from "../../sql/tree/outputs.js";
import { conjunctsOf, originOf, replaceColumns, sameColumn, walk } from "../../sql/tree/walk.js";
import { attributeNames, capitalized } from "./names.js";

/** One attribute to be. It has several columns where an inner join makes them equal. */
export interface Field {
  readonly name: string;
  readonly nodes: readonly ColumnNode[];
}

/** Something to map: what to select from, what to call its columns, and which of them identify a row. */
export interface Source {
  readonly from: FromNode;
  readonly fields: readonly Field[];
  /** Undefined when some part of it has no key. */
  readonly key: readonly ColumnNode[] | undefined;
}

/** The tables that a selectable reads, in order. */
function tableNames(from: FromNode | object): string[] {
  const names: string[] = [];
  walk(from, (node) => {
    if (node.kind === "table") names.push(node.table.name);
    else if (node.kind === "alias" && node.cte !== "recursive") names.push(...tableNames(node.of));
    else if (node.kind === "column") names.push(...tableNames(node.source));
    else if (node.kind === "entity") names.push(...tableNames(node.from));
  });
  return [...new Set(names)];
}

export function className({ from }: Source): string {
  return `Mapped${from.kind === "join" ? "Join" : tableNames(from).map(capitalized).join("") || "Select"}`;
}

/** An alias has a key where it shows the whole of that of each table that it reads. */
function keyOf(source: SourceNode): ColumnNode[] | undefined {
  const shown = fromColumns(source).map(({ node }) => node);
  const tables = new Set(
    shown.map((node) => originOf(node).source).flatMap((origin) => (origin.kind === "table" ? [origin.table] : [])),
  );
  const key = [...tables].flatMap(({ primaryKey }) =>
    primaryKey.map((column) => shown.find((node) => originOf(node) === column.node)),
  );
  const whole =
    tables.size > 0 &&
    tables.size === tableNames(source).length &&
    [...tables].every(({ primaryKey }) => primaryKey.length > 0);
  return whole && !key.includes(undefined) ? (key as ColumnNode[]) : undefined;
}

function sourceOfNode(from: FromNode): Source {
  if (from.kind === "entity") return sourceOfNode(from.from);
  if (from.kind === "join") return combined(from, sourceOfNode(from.left), sourceOfNode(from.right));
  return { from, fields: fromColumns(from).map(({ name, node }) => ({ name, nodes: [node] })), key: keyOf(from) };
}

/** Takes a class, a table, an alias, a join or a select. */
export function sourceOf(value: unknown, owner: string): Source {
  if (findMapper(value) !== undefined) {
    const { entity, mappedColumns, keyAttributes } = mapperOf(value);
    const fields = [...new Set(mappedColumns.map(({ attribute }) => attribute))].map((attribute) => ({
      name: attribute.key,
      nodes: mappedColumns.filter((each) => each.attribute === attribute).map(({ node }) => node),
    }));
    return { from: entity.from, fields, key: keyAttributes.map(({ node }) => node) };
  }
  if (isFromLike(value)) return sourceOfNode(value[AS_FROM]());
  if (isQueryLike(value)) return sourceOfNode({ kind: "alias", name: undefined, of: value[AS_QUERY]() });
  throw new ArgumentError(`${owner} takes a soup's class, a table, a join or a select, not ${describeKind(value)}.`);
}

function labelled(field: Field): Field {
  const [{ source }] = field.nodes;
  const prefix = source.kind === "table" ? source.table.name : (source.name ?? tableNames(source).join("_"));
  const own = fromColumns(source).find(({ node }) => sameColumn(node, field.nodes[0]))!.name;
  return { ...field, name: `${prefix}_${own}` };
}

export function withLabels(source: Source): Source {
  return {
    ...source,
    fields: source.fields.flatMap(({ name, nodes }) => nodes.map((node) => labelled({ name, nodes: [node] }))),
  };
}

/** Two fields of one name are one where the join makes them equal, and are otherwise told apart by their tables. */
function combined(join: JoinNode, left: Source, right: Source): Source {
  const holds = (field: Field, node: object): boolean => field.nodes.some((own) => sameColumn(own, node as ColumnNode));
  const equated = (a: Field, b: Field): boolean =>
    join.style === "inner" &&
    conjunctsOf(join.on).some(
      (part) =>
        part.kind === "comparison" &&
        part.operator === "=" &&
        ((holds(a, part.left) && holds(b, part.right)) || (holds(b, part.left) && holds(a, part.right))),
    );
  const namesake = (field: Field, side: Source): Field | undefined =>
    side.fields.find(({ name }) => name === field.name);
  const fields = [
    ...left.fields.map((field) => {
      const other = namesake(field, right);
      if (other === undefined) return field;
      return equated(field, other) ? { ...field, nodes: [...field.nodes, ...other.nodes] } : labelled(field);
    }),
    ...right.fields.flatMap((field) => {
      const other = namesake(field, left);
      return other === undefined ? [field] : equated(field, other) ? [] : [labelled(field)];
    }),
  ];
  // The condition may have been written with the attributes of classes, which this selectable does not read.
  const on = replaceColumns(join.on, (column) => column.entity && { ...column, entity: undefined });
  return {
    from: { ...join, left: left.from, right: right.from, on },
    fields,
    key: left.key && right.key && [...left.key, ...right.key],
  };
}

export function joined(left: Source, right: Source, on: Criterion | undefined, outer: boolean): Source {
  const condition = on === undefined ? undefined : criterionNode(on, "join()");
  return combined(joinNode(left.from, right.from, condition, outer ? "left" : "inner"), left, right);
}

/** The same source, with names that objects can bear. */
export function withUsableNames(source: Source): Source {
  const names = attributeNames(source.fields.map(({ name }) => name));
  return { ...source, fields: source.fields.map((field, at) => ({ ...field, name: names[at] })) };
}

export function requireKey({ from, key }: Source): readonly ColumnNode[] {
  if (key !== undefined) return key;
  const subject =
    from.kind === "table"
      ? `Table "${from.table.name}"`
      : `The ${from.kind === "join" ? "join" : "select"} of ${tableNames(from).join(", ")}`;
  throw new NoPrimaryKeyError(
    `${subject} has no primary key, so its rows cannot be told apart as objects. ` +
      "Name the columns that identify a row with the option primaryKey of map() or mapTo(), or select from the table itself.",
  );
}
