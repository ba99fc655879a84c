import type { TableDescription } from "../../engine/reflection/introspector.js";
import type { SqlFlavor } from "../../sql/flavor.js";
import { impliedObjects, objectLabel, type SchemaObject } from "../../sql/schema/schema-object.js";
import type { Table } from "../../sql/schema/table.js";
import { objectSource, type SourcePrinter } from "../../sql/source/declarations.js";
import { layOut } from "../../sql/source/lay-out.js";
import {
  call,
  docComment,
  Imports,
  isIdentifier,
  member,
  objectOf,
  propertyKey,
  quoted,
  valueSource,
} from "../../sql/source/text.js";
import { typeSource } from "../../sql/source/type-source.js";
import { innermostType, sqlType } from "../../sql/types/sql-type.js";
import { deletionOptions, type DerivedRelationship } from "../soup/derive-relationships.js";
import { camelCase, NamePool, pascalCase, singular } from "../soup/names.js";
import type { KeyFinder } from "../soup/unique-key.js";
import { columnNaming, ConstraintNaming } from "./naming-rules.js";
import { TableSource, takesAllFromParent, type ModuleContext } from "./table-source.js";

/** A class of one of these names would hide something that the source, or its compiled form, relies on. */
// prettier-ignore
const RESERVED = [
  "Registry", "Catalog", "Sequence", "Object", "Promise", "Symbol", "Date", "Error", "Array", "String", "Number",
  "Function",
];

/** What a module declares. */
export interface ModuleContents {
  readonly flavor: SqlFlavor;
  readonly tables: ReadonlyMap<Table, TableDescription>;
  /** The partitions that are declared only to be created, and get no name in the module. */
  readonly unnamed: ReadonlySet<Table>;
  readonly objects: readonly SchemaObject[];
  readonly relationships: readonly DerivedRelationship[];
  readonly keyOf: KeyFinder;
}

const depthOf = (table: Table): number => (table.definition.partitionOf ? depthOf(table.parents[0]) + 1 : 0);

/** Writes one TypeScript module for reflected tables and objects. */
export class ModuleSource {
  readonly #contents: ModuleContents;
  readonly #context: ModuleContext;
  readonly #imports = new Imports();
  readonly #names = new Map<Table, string>();
  /** The name of a constant for each native enum that several columns have, by the source of its type. */
  readonly #enums = new Map<string, string>();

  constructor(contents: ModuleContents) {
    this.#contents = contents;
    const tables = [...contents.tables.keys()];
    const named = tables.filter((table) => !contents.unnamed.has(table));
    this.#context = {
      flavor: contents.flavor,
      imports: this.#imports,
      columnNaming: columnNaming(named),
      constraintNaming: new ConstraintNaming(tables),
    };
    const pool = new NamePool(RESERVED);
    for (const table of named) {
      const isModel = contents.keyOf(table).length > 0;
      const name = isModel
        ? pascalCase(singular(table.name))
        : camelCase(`${table.name} ${contents.tables.get(table)!.kind}`);
      const usable = isIdentifier(name) ? name : `${isModel ? "Table" : "table"}${name}`;
      const qualified = pool.has(usable) && isModel ? `${usable}${pascalCase(table.schema ?? "model")}` : usable;
      this.#names.set(table, pool.claim(qualified));
    }
    const enums = named
      .flatMap(({ columns }) => columns.map(({ type }) => innermostType(type)))
      .filter(({ enumName }) => enumName);
    for (const [at, { values, enumName, enumSchema }] of enums.entries()) {
      const source = typeSource(sqlType("enum", { values, enumName, enumSchema }));
      if (this.#enums.has(source) || enums.findLastIndex((other) => other.enumName === enumName) === at) continue;
      const name = camelCase(`${enumName} enum`);
      this.#enums.set(source, pool.claim(isIdentifier(name) ? name : `enum${name}`));
    }
  }

  toString(): string {
    const { tables, unnamed } = this.#contents;
    const convention = this.#context.constraintNaming.source;
    const settings = objectOf({
      naming: this.#context.columnNaming.source,
      catalog: convention && `new ${this.#imports.use("Catalog")}({ namingConvention: ${convention} })`,
    });
    const inOrder = [...this.#names.keys(), ...[...unnamed].sort((a, b) => depthOf(a) - depthOf(b))];
    const statements = [
      `export const registry = ${call(`new ${this.#imports.use("Registry")}`, settings)};`,
      ...[...this.#enums].map(([source, name]) => `const ${name} = ${source};`),
      ...inOrder.map((table) => this.#declaration(table, tables.get(table)!)),
      ...this.#objects(),
    ];
    return layOut([`import { ${this.#imports.names.join(", ")} } from "alkahest";`, ...statements].join("\n\n"));
  }

  #objects(): string[] {
    const { tables, objects } = this.#contents;
    const implied = new Set([...tables.keys()].flatMap(impliedObjects).map(objectLabel));
    const isSaid = (object: SchemaObject): boolean =>
      object.kind === "enum" && object.comment === undefined && implied.has(objectLabel(object));
    // A reflected object holds only text, so no expression is printed.
    const printer = {} as SourcePrinter;
    return objects.filter((one) => !isSaid(one)).map((one) => `registry.catalog.add(${objectSource(one, printer)});`);
  }

  #declaration(table: Table, description: TableDescription): string {
    const { tables, relationships, keyOf } = this.#contents;
    const name = this.#names.get(table);
    const brief = name === undefined && takesAllFromParent(table, description, tables.get(table.parents[0])!);
    const source = new TableSource(table, description, this.#context, brief);
    const fields = [
      ...source
        .fields()
        .map((field) => [...this.#enums].reduce((text, [type, constant]) => text.replace(type, () => constant), field)),
      ...relationships
        .filter(({ owner }) => owner === table)
        .map((relationship) => `${propertyKey(relationship.name)}: () => ${this.#relationship(relationship)}`),
    ];
    const key = name === undefined ? [] : keyOf(table);
    const primaryKey = key.length > table.primaryKey.length ? valueSource(key.map((column) => column.key)) : undefined;
    const args = [quoted(table.name), `{\n${fields.join(",\n")}}`, objectOf({ primaryKey, ...source.options() })];
    if (name === undefined) return `${call("registry.table", ...args)};`;
    const note =
      description.comment ?? (key.length > 0 ? "" : "It has no primary key, so it gives rows and not objects.");
    const statement =
      key.length > 0
        ? `export class ${name} extends ${call("registry.model", ...args)} {}`
        : `export const ${name} = ${call("registry.table", ...args)};`;
    return [...docComment(note), statement].join("\n");
  }

  #relationship(relationship: DerivedRelationship): string {
    const { kind, target, inverse, key, onward } = relationship;
    const holder = this.#names.get(key.table)!;
    const isAmbiguous = key.table.foreignKeys.filter((other) => other.targetTable === key.targetTable).length > 1;
    const columns = key.columns.map((column) => member(`${holder}.c`, column.key));
    const { cascade, passiveDeletes } = deletionOptions(relationship);
    const options = objectOf({
      inverse: quoted(inverse),
      through: onward && holder,
      foreignKeys: isAmbiguous ? `[${columns.join(", ")}]` : undefined,
      nullable: kind === "belongsTo" && key.columns.some((column) => column.nullable) ? "true" : undefined,
      cascade: cascade && quoted(cascade),
      passiveDeletes: passiveDeletes && "true",
    });
    return call(this.#imports.use(kind === "manyToMany" ? "hasMany" : kind), this.#names.get(target), options);
  }
}
