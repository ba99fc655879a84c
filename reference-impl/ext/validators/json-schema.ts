import { checkChoice, checkOptions, setOwn } from "../../sql/checks.js";
import { elementOf } from "../../sql/types/arrays.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import type { BodyField } from "./body-fields.js";
import { takesNullElements, WHOLE_TEXT } from "./read-value.js";

type JsonSchema = Record<string, unknown>;

const OPEN_API = "openapi-3.0";
const DRAFTS: Readonly<Record<string, string>> = {
  "draft-2020-12": "https://json-schema.org/draft/2020-12/schema",
  "draft-07": "http://json-schema.org/draft-07/schema#",
};

function wholeNumber({ unsigned, native }: SqlType, bits: number): JsonSchema {
  if (native !== undefined) return { type: "integer", ...(unsigned && { minimum: 0 }) };
  const half = 2 ** (bits - 1);
  return { type: "integer", minimum: unsigned ? 0 : -half, maximum: (unsigned ? 2 * half : half) - 1 };
}

function decimalPattern({ precision, scale }: SqlType): string {
  const whole = precision === undefined ? "\\d+" : `0*\\d{0,${precision - (scale ?? 0)}}`;
  return `^-?(?=\\d)${whole}(\\.${scale === undefined ? "\\d+" : `\\d{0,${scale}}0*`})?$`;
}

/** The usual spelling of a value that is not null. */
function spelling(type: SqlType, target: string): JsonSchema {
  const { length, precision } = type;
  if (type.element !== undefined && (type.conversion === undefined || elementOf(type).conversion !== undefined))
    return { type: "array", items: valueSchema(elementOf(type), takesNullElements(type), target) };
  if (type.conversion !== undefined) return {};
  if (type.vector)
    return { type: "array", items: { type: "number" }, minItems: length ?? 1, ...(length && { maxItems: length }) };
  switch (type.name) {
    case "smallint":
      return wholeNumber(type, 16);
    case "integer":
      return wholeNumber(type, 32);
    case "bigint":
      return { type: "string", pattern: type.unsigned ? WHOLE_TEXT.source.replace("-?", "") : WHOLE_TEXT.source };
    case "decimal":
      return { type: "string", pattern: decimalPattern(type) };
    case "float":
      return { type: "number" };
    case "boolean":
      return { type: "boolean" };
    case "varchar":
    case "text":
      return { type: "string", ...(length !== undefined && { maxLength: length }) };
    case "enum":
      return { type: "string", enum: [...(type.values ?? [])] };
    case "date":
    case "uuid":
      return { type: "string", format: type.name };
    case "time": {
      // The format "time" would demand a zone.
      const fraction = precision === 0 ? "" : `(\\.\\d{1,${precision ?? 6}})?`;
      return { type: "string", pattern: `^([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d${fraction})?$` };
    }
    case "timestamp":
      return { type: "string", format: "date-time" };
    case "binary":
      return {
        type: "string",
        ...(target === OPEN_API ? { format: "byte" } : { contentEncoding: "base64" }),
        ...(length !== undefined && { maxLength: 4 * Math.ceil(length / 3) }),
      };
    case "json":
    case "unknown":
      return {};
  }
}

function valueSchema(type: SqlType, nullable: boolean, target: string): JsonSchema {
  const schema = spelling(type, target);
  if (schema.type === undefined) return nullable || target === OPEN_API ? schema : { not: { type: "null" } };
  if (!nullable) return schema;
  if (Array.isArray(schema.enum)) schema.enum.push(null);
  return target === OPEN_API ? { ...schema, nullable: true } : { ...schema, type: [schema.type, "null"] };
}

/** A new JSON Schema for a body of these fields. */
export function bodySchema(fields: ReadonlyMap<string, BodyField>, options: { readonly target: string }): JsonSchema {
  checkOptions("jsonSchema", options ?? null, ["target", "libraryOptions"]);
  const { target } = options;
  checkChoice("The target of a JSON Schema", target ?? null, [...Object.keys(DRAFTS), OPEN_API]);
  const properties = {};
  for (const [key, { attribute }] of fields) {
    const { comment } = attribute.column!.settings;
    setOwn(properties, key, {
      ...valueSchema(attribute.type, attribute.nullable, target),
      ...(comment !== undefined && { description: comment }),
      ...(attribute.hidden && { writeOnly: true }),
    });
  }
  const required = [...fields.keys()].filter((key) => fields.get(key)!.required);
  return {
    ...(target !== OPEN_API && { $schema: DRAFTS[target] }),
    type: "object",
    properties,
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}
