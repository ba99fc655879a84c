import { inspect } from "node:util";
import { isExpression, type Expression, type FromLike } from "../../sql/expressions/expression.js";
import { fromNode } from "../../sql/expressions/operands.js";
import { columnOf } from "../../sql/statements/assignments.js";
import { covers } from "../../sql/tree/froms.js";
import type { ColumnNode, FromNode } from "../../sql/tree/nodes.js";
import { fromColumns } from "../../sql/tree/outputs.js";
import { originOf, sameColumn, sourcesOf } from "../../sql/tree/walk.js";
import { MappingError } from "../errors.js";
import { InstanceState, STATE, stateOf, type Values } from "../state/state.js";
import type { Attribute } from "../attributes/attribute.js";
import { addFields, copyAlong, mapColumn, setDiscriminator, setPrimaryKey } from "./declare.js";
import { setConstructOnLoad, takeLoaded } from "./load-constructor.js";
import type { Mapper } from "./mapper.js";
import { valuesPrototype } from "../state/prototypes.js";

/** How a plain class is mapped to a table that was defined apart. */
export interface MapOptions<P = Readonly<Record<string, unknown>>> {
  /** Attributes by key: a column to rename, an array of columns that hold one value, or a relationship or the like. */
  readonly properties?: P;
  /** The columns that identify a row, where the selectable's own primary key does not. */
  readonly primaryKey?: readonly (Expression | string)[];
  /** Whether a row whose key is partly null, as in an outer join, still gives an object. The default is true. */
  readonly allowPartialPks?: boolean;
  readonly discriminator?: string;
  readonly identity?: string | number;
  /** Runs the constructor, with no arguments, for loaded objects too, which gives them fields and `#private` members. */
  readonly constructOnLoad?: boolean;
}

function bare(from: FromNode): FromNode {
  if (from.kind === "entity") return bare(from.from);
  return from.kind === "join" ? { ...from, left: bare(from.left), right: bare(from.right) } : from;
}

function copyAlongJoins(mapper: Mapper, from: FromNode): void {
  if (from.kind !== "join") return;
  copyAlongJoins(mapper, from.left);
  copyAlongJoins(mapper, from.right);
  copyAlong(mapper, from.on, ({ source }) => covers(from.right, source));
}

/** The keys of all its tables, less those that only repeat another. */
function impliedKey(mapper: Mapper, from: FromNode): Attribute[] {
  const keys = sourcesOf(from).flatMap((source) => {
    if (source.kind === "table") return source.table.primaryKey.map(({ node }) => node);
    const shown = fromColumns(source).map(({ node }) => node);
    return shown.filter((node) => originOf(node).source.kind === "table" && columnOf(node).primaryKey);
  });
  const attributes = new Set(keys.map((node) => mapper.attributeOfColumn(node)!));
  return [...attributes].filter(
    (attribute) => !mapper.ownCopies.some(({ from, to }) => to === attribute && attributes.has(from)),
  );
}

/** Maps a class to a table, a join or a subquery that exists already. */
export function declareImperative(mapper: Mapper, selectable: FromLike, options: MapOptions): void {
  const from = bare(fromNode(selectable, "map()"));
  mapper.localTable = from.kind === "table" ? from.table : undefined;
  mapper.allowPartialKeys = options.allowPartialPks !== false;
  setConstructOnLoad(mapper, options.constructOnLoad);
  mapper.readFrom(from);
  const properties = Object.entries(options.properties ?? {});
  const isColumns = ([, value]: [string, unknown]): boolean => [value].flat().every(isExpression);
  const renamed = properties
    .filter(isColumns)
    .flatMap(([key, value]) => [value as Expression].flat().map(({ node }) => ({ key, node })));
  const columns = fromColumns(from);
  const stray = renamed.find((each) => !columns.some(({ node }) => sameColumn(node, each.node)));
  if (stray !== undefined)
    throw new MappingError(
      `${mapper.name}.${stray.key} is no column of the mapped selectable. Wrap an expression in columnProperty().`,
    );
  for (const { name, node } of columns) {
    const key = renamed.find((each) => sameColumn(node, each.node))?.key;
    if (key === undefined && (mapper.has(name) || properties.some(([taken]) => taken === name))) {
      throw new MappingError(
        `Two attributes of ${mapper.name} would be called "${name}". Give the column another key in properties.`,
      );
    }
    mapColumn(mapper, key ?? name, node, node.source.kind === "table" ? columnOf(node) : undefined);
  }
  addFields(mapper, Object.fromEntries(properties.filter((entry) => !isColumns(entry))));
  copyAlongJoins(mapper, from);
  const named = (key: Expression | string): Attribute =>
    typeof key === "string" ? mapper.attribute(key) : mapper.attributeOfColumn(key.node as ColumnNode)!;
  setPrimaryKey(mapper, options.primaryKey?.map(named) ?? impliedKey(mapper, from));
  setDiscriminator(mapper, options.discriminator);
}

function accessor(key: string, enumerable: boolean): PropertyDescriptor {
  return {
    get(this: object): unknown {
      const state = stateOf(this);
      return state.mapper.attribute(key).read(state);
    },
    set(this: object, value: unknown): void {
      const state = stateOf(this);
      state.set(state.values, key, value, this);
    },
    enumerable,
    configurable: true,
  };
}

/** A plain class's constructor cannot return a proxy, so its object is given accessors when it is first touched. */
function adopt(mapper: Mapper, object: Values): InstanceState {
  mapper.registry.configure();
  const loaded = takeLoaded(object.constructor);
  const state = loaded ?? new InstanceState(mapper, Object.create(valuesPrototype(mapper)) as Values, object);
  // Nothing has seen the proxy that a loaded object's state was made with.
  Object.assign(state, { object });
  Object.defineProperty(object, STATE, { value: state });
  Object.defineProperty(object, inspect.custom, { value: () => state.values });
  for (const [key, attribute] of mapper.attributes) {
    const given: unknown = Object.getOwnPropertyDescriptor(object, key)?.value;
    const shown = mapper.eagerValues.includes(attribute as never) && !mapper.hiddenKeys.includes(key);
    Object.defineProperty(object, key, accessor(key, shown));
    if (given !== undefined && loaded === undefined) attribute.write(state, given);
  }
  return state;
}

/** What a plain class's prototype needs for its attributes. */
export function plainAccessors(mapper: Mapper): PropertyDescriptorMap {
  const state = {
    get(this: Values): InstanceState {
      return adopt(mapper, this);
    },
    configurable: true,
  };
  return { [STATE]: state, ...Object.fromEntries(mapper.keys().map((key) => [key, accessor(key, false)])) };
}
