import { describeKind, isPlainObject, refuseClass } from "../../sql/checks.js";
import { AlkahestError, AmbiguousForeignKeysError, NoForeignKeysError } from "../../sql/errors.js";
import { criterionNode, expressionNode } from "../../sql/expressions/operands.js";
import { HOT_RELOAD_HINT } from "../../sql/schema/catalog.js";
import { noteAttributeKey } from "../../sql/schema/attribute-keys.js";
import { ColumnSpec } from "../../sql/schema/column-spec.js";
import type { Column } from "../../sql/schema/column.js";
import { foreignKey, withColumns } from "../../sql/schema/constraints.js";
import { definitionOf, type TableDefinition } from "../../sql/schema/table-options.js";
import type { Table } from "../../sql/schema/table.js";
import type { ColumnNode, ExprNode } from "../../sql/tree/nodes.js";
import { conjunctsOf } from "../../sql/tree/walk.js";
import { MappingError, NoPrimaryKeyError } from "../errors.js";
import { FieldSpec, pinned, type Attribute } from "../attributes/attribute.js";
import type { Mapper, Stage } from "./mapper.js";
import type { ModelOptions, SubclassOptions } from "./model-types.js";
import type { RegistryOptions } from "./registry.js";
import { equalColumns, nodesOf } from "../attributes/relationship-join.js";
import { ColumnAttribute } from "../attributes/value-attributes.js";

export type Fields = Readonly<Record<string, unknown>>;

export function snakeCase(key: string): string {
  return key.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3_$2$4").toLowerCase();
}

/** The SQL name that a registry gives a column which is not `named()`. */
export function derivedName({ naming }: RegistryOptions, key: string): string {
  return naming === "snake_case" ? snakeCase(key) : (naming?.(key) ?? key);
}

/** Settles a column's SQL name and key, and lets the registry's hooks change them. */
function namedSpec(mapper: Mapper, key: string, declared: ColumnSpec): ColumnSpec {
  const { options, events } = mapper.registry;
  let spec = options.column?.(key, declared) ?? declared;
  for (const listener of events.listeners("beforeAttribute")) spec = listener(mapper.class, key, spec) ?? spec;
  if (!(spec instanceof ColumnSpec))
    throw new MappingError(`A hook for the column "${key}" must return a column or nothing.`);
  const name = spec.settings.name ?? derivedName(options, key);
  return spec.named(name).keyed(spec.settings.key ?? (options.columnKey === "attribute" ? key : name));
}

/** A column under a key that the parent already has is one more home for that attribute. */
export function mapColumn(mapper: Mapper, key: string, node: ColumnNode, column: Column | undefined): ColumnAttribute {
  const known = mapper.has(key) ? mapper.find(key) : undefined;
  const attribute = known instanceof ColumnAttribute ? known : new ColumnAttribute(mapper, key, node, column);
  if (attribute !== known) mapper.declare(key, attribute);
  if (column !== undefined) noteAttributeKey(column, key);
  mapper.ownColumns.push({ attribute, node, column });
  return attribute;
}

function addColumn(mapper: Mapper, key: string, declared: ColumnSpec): void {
  const table = mapper.localTable;
  if (table === undefined)
    throw new MappingError(`${mapper.name} has no table of its own to add the column "${key}" to.`);
  if (mapper.declared.has(key) || (mapper.inheritance === "single" && mapper.has(key))) {
    throw new MappingError(`${mapper.name} has two attributes called "${key}". Rename one.`);
  }
  const spec = namedSpec(mapper, key, declared);
  // Rows of the other classes in a shared table have no value here, and a sibling may declare the same column.
  const shared = mapper.inheritance === "single";
  const existing = shared
    ? table.columns.find(({ name, type }) => name === spec.settings.name && type.cacheKey === spec.type.cacheKey)
    : undefined;
  if (existing !== undefined && !existing.settings.hidden !== !spec.settings.hidden) {
    throw new MappingError(
      `${mapper.name}.${key} shares a column with another class, and only one of them has it hidden(). Hide it in both.`,
    );
  }
  const column = existing ?? table.addColumn(shared ? spec.nullable() : spec);
  const attribute = mapColumn(mapper, key, column.node, column);
  if (shared) attribute.nullable = spec.settings.nullable === true;
}

function createAttribute(mapper: Mapper, key: string, spec: unknown): Attribute {
  if (!(spec instanceof FieldSpec)) {
    const hint =
      spec instanceof ColumnSpec
        ? "A column is declared directly, not in a function."
        : "Use a type such as t.integer(), or () => hasMany(…).";
    throw new MappingError(`${mapper.name}.${key} is declared as ${describeKind(spec)}. ${hint}`);
  }
  mapper.registry.events.emit("beforeAttribute", mapper.class, key, spec);
  return spec.create(mapper, key);
}

function opened(mapper: Mapper, key: string, thunk: () => unknown): unknown {
  try {
    return thunk();
  } catch (cause) {
    if (cause instanceof AlkahestError || !(cause instanceof ReferenceError)) throw cause;
    throw new MappingError(
      `${mapper.name}.${key} refers to something that is not defined yet. Declare all models before using any.`,
      { cause },
    );
  }
}

/** With `inherited`, relationships are passed over: they belong to the foreign keys of another table. */
export function addFields(mapper: Mapper, fields: unknown, inherited = false): void {
  if (!isPlainObject(fields))
    throw new MappingError(`The fields of ${mapper.name} must be an object, not ${describeKind(fields)}.`);
  for (const [key, spec] of Object.entries(fields)) {
    refuseClass(`${mapper.name}.${key}`, spec, "a relationship such as () => belongsTo(Model)");
    if (spec instanceof ColumnSpec) addColumn(mapper, key, spec);
    else if (typeof spec !== "function") mapper.declare(key, createAttribute(mapper, key, spec));
    else {
      mapper.declare(key, () => {
        const attribute = createAttribute(mapper, key, opened(mapper, key, spec as () => unknown));
        return inherited && attribute.kind === "relationship" ? undefined : attribute;
      });
    }
  }
}

export function addStage(mapper: Mapper, stage: Stage, inherited = false): void {
  if (typeof stage !== "function")
    throw new MappingError("with() takes a function of the earlier attributes: (c) => ({ … }).");
  refuseClass("with()", stage, "a function of the earlier attributes");
  addFields(mapper, stage(mapper.entity.c), inherited);
  mapper.stages.push(stage);
}

export function setPrimaryKey(mapper: Mapper, attributes: readonly Attribute[]): void {
  if (attributes.length === 0 || !attributes.every((attribute) => attribute instanceof ColumnAttribute)) {
    throw new NoPrimaryKeyError(
      `No primary key could be assembled for "${mapper.localTable?.name ?? mapper.name}". Mark a column primaryKey(), or give the option primaryKey.`,
    );
  }
  mapper.keyAttributes = attributes;
  for (const attribute of attributes) attribute.identifies = true;
}

export function setDiscriminator(mapper: Mapper, discriminator: unknown): void {
  if (discriminator === undefined) return;
  if (typeof discriminator === "string") mapper.attribute(discriminator);
  const given = (): unknown =>
    typeof discriminator === "string" ? mapper.entity.c[discriminator] : (discriminator as Stage)(mapper.entity.c);
  mapper.findDiscriminator = () => pinned(expressionNode(given(), "discriminator"));
}

/** The table's own columns, by the keys of their attributes. */
function columnsByAttribute(mapper: Mapper, own: boolean): Record<string, Column | undefined> {
  return Object.fromEntries(
    (own ? mapper.ownColumns : mapper.mappedColumns).map(({ attribute, column }) => [attribute.key, column]),
  );
}

function isListOf(value: unknown, kind: "string" | "object"): boolean {
  return Array.isArray(value) && value.every((item) => item !== null && typeof item === kind);
}

function addConstraints(mapper: Mapper, { constraints = [] }: ModelOptions | SubclassOptions): void {
  const columns = columnsByAttribute(mapper, mapper.inheritance !== "single");
  const specs = typeof constraints === "function" ? constraints(columns as never) : constraints;
  if (!isListOf(specs, "object")) throw new MappingError('constraints is an array, such as [unique(["a", "b"])].');
  for (const spec of specs) {
    const named = <T>(key: T): T =>
      typeof key === "string" && Object.hasOwn(columns, key) ? (columns[key] as T) : key;
    mapper.localTable!.addConstraint(withColumns(spec, named));
  }
}

function ownTable(mapper: Mapper, name: string, schema: string | undefined, options: TableDefinition): Table {
  return (mapper.localTable = mapper.registry.catalog.table(name, [], { ...definitionOf(options), schema }));
}

/** A model with a table that holds all of it. `inherited` stages come from a concrete class's parent. */
export function declareTable(
  mapper: Mapper,
  name: string,
  stages: readonly Stage[],
  options: ModelOptions,
  inherited: readonly Stage[] = [],
): void {
  const table = ownTable(mapper, name, options.schema, options);
  mapper.readFrom(table.node);
  for (const stage of inherited) addStage(mapper, stage, true);
  for (const stage of stages) addStage(mapper, stage);
  addConstraints(mapper, options);
  if (!isListOf(options.primaryKey ?? [], "string"))
    throw new MappingError('primaryKey is an array of the keys of attributes, such as ["id"].');
  const named = options.primaryKey?.map((key) => mapper.attribute(key));
  setPrimaryKey(mapper, named ?? table.primaryKey.map(({ node }) => mapper.attributeOfColumn(node)!));
  setDiscriminator(mapper, options.discriminator);
}

/** A subclass's table that declares no key gets the parent's, as a foreign key. */
function inheritKey(mapper: Mapper, parent: Mapper, table: Table): void {
  const parentTable = parent.localTable!;
  const referenced = parentTable.primaryKey;
  const columns = referenced.map(({ type, name, key, node }) => {
    const column = table.addColumn(new ColumnSpec(type, { name, key, primaryKey: true }));
    mapColumn(mapper, parent.attributeOfColumn(node)!.key, column.node, column);
    return column;
  });
  table.addConstraint(
    foreignKey(
      columns,
      parentTable.fullName,
      referenced.map(({ key }) => key),
      { onDelete: "cascade" },
    ),
  );
  table.foreignKeys.at(-1)!.implied = true;
}

function inheritCondition(mapper: Mapper, parent: Mapper, table: Table, options: SubclassOptions): ExprNode {
  if (options.inheritCondition !== undefined) {
    if (typeof options.inheritCondition !== "function")
      throw new MappingError("inheritCondition is a function, such as (own, parent) => own.parentId.eq(parent.id).");
    const given = options.inheritCondition(
      columnsByAttribute(mapper, true) as never,
      columnsByAttribute(parent, false) as never,
    );
    return criterionNode(given, "inheritCondition");
  }
  const keys = table.foreignKeys.filter(
    (key) => key.findTarget() && key.targetColumns.every(({ node }) => parent.attributeOfColumn(node)),
  );
  if (keys.length === 1) return equalColumns(nodesOf(keys[0]!.targetColumns), nodesOf(keys[0]!.columns))!;
  const Refusal = keys.length === 0 ? NoForeignKeysError : AmbiguousForeignKeysError;
  throw new Refusal(
    `Table "${table.name}" has ${keys.length} foreign keys to its parent's table, where it needs one. Give subclass() the option inheritCondition.`,
  );
}

/** Where a join equates two attributes, the later table's takes its value from the earlier's. */
export function copyAlong(mapper: Mapper, condition: ExprNode, isLater: (column: ColumnNode) => boolean): void {
  for (const part of conjunctsOf(condition)) {
    if (
      part.kind !== "comparison" ||
      part.operator !== "=" ||
      part.left.kind !== "column" ||
      part.right.kind !== "column"
    )
      continue;
    const [from, to] = (isLater(part.right) ? [part.left, part.right] : [part.right, part.left]).map((node) =>
      mapper.attributeOfColumn(node),
    );
    if (from !== undefined && to !== undefined && from !== to) mapper.ownCopies.push({ from, to });
  }
}

function declareJoined(mapper: Mapper, parent: Mapper, fields: Fields, options: SubclassOptions): void {
  const table = ownTable(mapper, options.table!, options.schema ?? parent.localTable?.schema, options);
  const keyless =
    !Object.values(fields).some((spec) => spec instanceof ColumnSpec && spec.settings.primaryKey) &&
    !options.inheritCondition;
  if (keyless) inheritKey(mapper, parent, table);
  const inherited = table.foreignKeys[0];
  addFields(mapper, fields);
  addConstraints(mapper, options);
  const on = inherited
    ? equalColumns(nodesOf(inherited.targetColumns), nodesOf(inherited.columns))!
    : inheritCondition(mapper, parent, table, options);
  copyAlong(mapper, on, ({ source }) => source === table.node);
  mapper.readFrom({ kind: "join", left: parent.entity.from, right: table.node, on, style: "inner" });
}

export function declareSubclass(mapper: Mapper, parent: Mapper, fields: Fields, options: SubclassOptions): void {
  const { identity } = options;
  const twin = [mapper.lineage[0]!, ...mapper.lineage[0]!.descendants].find(
    (other) => identity !== undefined && other.identity === identity,
  );
  if (twin !== undefined)
    throw new MappingError(
      `${twin.name} already has the identity "${identity}". Give each subclass its own. ${HOT_RELOAD_HINT}`,
    );
  if (mapper.inheritance === "concrete") {
    const inherited = parent.lineage.filter((each) => parent.inherits(each)).flatMap(({ stages }) => stages);
    const unless =
      (stage: Stage): Stage =>
      (c) =>
        Object.fromEntries(Object.entries(stage(c)).filter(([key]) => !Object.hasOwn(fields, key)));
    return declareTable(mapper, options.table!, [() => fields], options, inherited.map(unless));
  }
  if (mapper.root.findDiscriminator === undefined) {
    throw new MappingError(
      `${mapper.root.name} has no discriminator, so its subclasses could not be told apart. Give it the option discriminator.`,
    );
  }
  mapper.keyAttributes = parent.keyAttributes;
  mapper.stages.push(() => fields);
  if (mapper.inheritance === "joined") return declareJoined(mapper, parent, fields, options);
  mapper.localTable = parent.localTable;
  mapper.readFrom(parent.entity.from);
  addFields(mapper, fields);
  addConstraints(mapper, options);
}
