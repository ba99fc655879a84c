import { mapperOf } from "../../orm/expressions/lookup.js";
import type { AnyModel } from "../../orm/mapping/model-types.js";
import type {
  AsJson,
  InferInsert,
  InferUpdate,
  MarkedKey,
  SuppliedKey,
  WritableKey,
} from "../../orm/mapping/shapes.js";
import { describeKind, isPlainObject, setOwn } from "../../sql/checks.js";
import { refuseExtra } from "../../sql/extra-arguments.js";
import { bodyFields, checkedChoice, type BodyField } from "./body-fields.js";
import { bodySchema } from "./json-schema.js";
import { issueAt, readValue } from "./read-value.js";
import type { ModelSchema, SchemaIssue, SchemaResult } from "./standard-schema.js";

/** Which columns a body may hold. */
export interface ModelSchemaOptions<Picked = string, Omitted = string> {
  /** Just these, which may include a key, a version or a discriminator. */
  readonly pick?: readonly Picked[];
  /** Not these, such as what the server fills in. */
  readonly omit?: readonly Omitted[];
}

type OpenKey<M> = Exclude<WritableKey<M>, MarkedKey<M, "key" | "version"> | SuppliedKey<M>>;
type Spelled<T> = T extends Uint8Array ? string : T extends Uint8Array[] ? string[] : AsJson<T>;
// The conditional makes the compiler write out the two objects, so that a package can export a schema.
type SchemaOf<M, Values, Keys> = Keys[] extends (infer Chosen)[]
  ? ModelSchema<
      {
        [K in keyof Values as K extends Chosen ? K : never]: K extends MarkedKey<M, "custom">
          ? unknown
          : Spelled<Values[K]>;
      },
      { [K in keyof Values as K extends Chosen ? K : never]: Values[K] }
    >
  : never;

function validate(fields: ReadonlyMap<string, BodyField>, body: unknown): SchemaResult<object> {
  if (!isPlainObject(body))
    return { issues: [{ message: `The body needs an object, but was given ${describeKind(body)}.`, path: [] }] };
  const issues: SchemaIssue[] = [];
  const value = {};
  for (const [key, { attribute, required }] of fields) {
    const given = Object.hasOwn(body, key) ? body[key] : undefined;
    if (given !== undefined) setOwn(value, key, readValue(attribute.type, attribute.nullable, given, [key], issues));
    else if (required) issues.push(issueAt([key], "is required"));
  }
  // One message for both, so that a client cannot learn which other columns there are.
  for (const key of Object.keys(body)) if (!fields.has(key)) issues.push(issueAt([key], "is not accepted"));
  return issues.length === 0 ? { value } : { issues };
}

function modelSchema(owner: string, model: unknown, options: object, inserting: boolean): ModelSchema {
  const mapper = mapperOf(model);
  const choice = checkedChoice(owner, mapper, options);
  let known: Map<string, BodyField> | undefined;
  // A discriminator may read models that are declared after the schema is made.
  const fields = (): Map<string, BodyField> => (known ??= bodyFields(mapper, choice, inserting));
  const describe = (settings: { readonly target: string }): Record<string, unknown> => bodySchema(fields(), settings);
  return {
    "~standard": {
      version: 1,
      vendor: "alkahest",
      validate: (body) => validate(fields(), body),
      jsonSchema: { input: describe, output: describe },
    },
  };
}

/**
 * A Standard Schema that turns a JSON body into values for the model's constructor. Unless they are picked, it refuses
 * the primary key, the version and the discriminator. It always refuses computed columns and unknown keys.
 */
export function insertSchema<
  M extends AnyModel,
  Picked extends WritableKey<M> = OpenKey<M>,
  Omitted extends WritableKey<M> = never,
>(model: M, options: ModelSchemaOptions<Picked, Omitted> = {}): SchemaOf<M, InferInsert<M>, Exclude<Picked, Omitted>> {
  refuseExtra("insertSchema()", arguments, 2, "Put pick and omit in one object.");
  return modelSchema("insertSchema()", model, options, true) as never;
}

/** As `insertSchema`, with every column optional: values for `$set` or `update`. */
export function updateSchema<
  M extends AnyModel,
  Picked extends WritableKey<M> = OpenKey<M>,
  Omitted extends WritableKey<M> = never,
>(model: M, options: ModelSchemaOptions<Picked, Omitted> = {}): SchemaOf<M, InferUpdate<M>, Exclude<Picked, Omitted>> {
  refuseExtra("updateSchema()", arguments, 2, "Put pick and omit in one object.");
  return modelSchema("updateSchema()", model, options, false) as never;
}
