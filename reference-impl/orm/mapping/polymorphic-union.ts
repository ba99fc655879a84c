import { Expr } from "../../sql/expressions/expr.js";
import { freeNode } from "../../sql/expressions/operands.js";
import { Alias } from "../../sql/statements/selectable.js";
import { NULL } from "../../sql/tree/build.js";
import type { AliasNode, ExprNode, SelectNode } from "../../sql/tree/nodes.js";
import { aliasColumns } from "../../sql/tree/outputs.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import { MappingError } from "../errors.js";
import type { PolymorphicOptions } from "../expressions/aliased.js";
import { mapperOf } from "../expressions/lookup.js";
import type { Mapper } from "./mapper.js";
import type { AnyModel } from "./model-types.js";

function armOf(mapper: Mapper, types: ReadonlyMap<string, SqlType>): SelectNode {
  const { entity, identity, name: className } = mapper;
  if (identity === undefined)
    throw new MappingError(`${className} needs an identity, which marks its rows in the union.`);
  const items = [...types].map(([name, type]) => {
    const absent: ExprNode = { kind: "cast", type, operand: NULL };
    return { name, node: entity.columns.find((column) => column.name === name)?.node ?? absent };
  });
  return {
    kind: "select",
    items: [...items, { name: "discriminator", node: freeNode(identity, "An identity") }],
    from: [entity],
  };
}

/** For `withPolymorphic`: the union of a model's table and those of its concrete subclasses, with a column for the class. */
export function polymorphicUnion(model: AnyModel): Required<PolymorphicOptions> {
  const base = mapperOf(model);
  const mappers = [base, ...base.descendants];
  if (mappers.length < 2 || mappers.slice(1).some(({ inheritance }) => inheritance !== "concrete")) {
    throw new MappingError(
      `polymorphicUnion() is for a model whose subclasses are all concrete, and ${base.name} is not one.`,
    );
  }
  const types = new Map(
    mappers.flatMap(({ entity }) => entity.columns.map(({ name, node }) => [name, node.type] as const)),
  );
  const arms = mappers.map((mapper) => armOf(mapper, types));
  const alias: AliasNode = { kind: "alias", name: undefined, of: { kind: "compound", operator: "UNION ALL", arms } };
  return { selectable: new Alias(alias), discriminator: new Expr(aliasColumns(alias).at(-1)!.node) };
}
