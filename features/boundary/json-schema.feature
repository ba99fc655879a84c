Feature: A body's JSON Schema

  A schema describes the text or the number that each column takes in a body, with its limits, in the dialect of JSON
  Schema that is asked for.

  Background:
    Given I run:
      """js
      const described = (/** @type {any} */ spec, target = "draft-2020-12") => {
        class Thing extends new Registry().model("things", { id: t.integer().primaryKey(), value: spec }) {}
        return untyped(insertSchema(Thing)["~standard"].jsonSchema.input({ target })).properties.value;
      };
      """

  Scenario: A number is described with its range, or as text where JSON cannot hold it
    Then `described(t.smallint())` is `{ type: "integer", minimum: -32768, maximum: 32767 }`
    And `described(t.smallint().unsigned())` is `{ type: "integer", minimum: 0, maximum: 65535 }`
    And `described(t.integer().unsigned())` is `{ type: "integer", minimum: 0, maximum: 4294967295 }`
    And `described(t.integer().native("mediumint", "mysql"))` is `{ type: "integer" }`
    And `described(t.integer().unsigned().native("mediumint unsigned", "mysql"))` is `{ type: "integer", minimum: 0 }`
    And `described(t.bigint())` is `{ type: "string", pattern: "^-?\\d{1,65}$" }`
    And `described(t.bigint().unsigned())` is `{ type: "string", pattern: "^\\d{1,65}$" }`
    And `described(t.decimal(5, 2))` is `{ type: "string", pattern: "^-?(?=\\d)0*\\d{0,3}(\\.\\d{0,2}0*)?$" }`
    And `described(t.decimal())` is `{ type: "string", pattern: "^-?(?=\\d)\\d+(\\.\\d+)?$" }`
    And `described(t.float())` is `{ type: "number" }`
    And `described(t.boolean())` is `{ type: "boolean" }`

  Scenario: Dates, times and bytes are described as the text that they come in
    Then `described(t.date())` is `{ type: "string", format: "date" }`
    And `described(t.uuid())` is `{ type: "string", format: "uuid" }`
    And `described(t.timestamp())` is `{ type: "string", format: "date-time" }`
    And `described(t.time())` is `{ type: "string", pattern: "^([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d{1,6})?)?$" }`
    And `described(t.time({ precision: 0 }))` is `{ type: "string", pattern: "^([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d)?$" }`
    And `described(t.time({ precision: 2 }))` is `{ type: "string", pattern: "^([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d{1,2})?)?$" }`
    And `described(t.binary())` is `{ type: "string", contentEncoding: "base64" }`
    And `described(t.binary(4), "openapi-3.0")` is `{ type: "string", format: "byte", maxLength: 8 }`
    And `described(t.text().comment("A note"))` is `{ type: "string", description: "A note" }`

  Scenario: Lists are described by their elements, and JSON and custom types allow any value
    Then `described(t.array(t.boolean()))` is `{ type: "array", items: { type: "boolean" } }`
    And `described(t.array(t.text().nullable()).nullable())` is `{ type: ["array", "null"], items: { type: ["string", "null"] } }`
    And `described(t.vector(3))` is `{ type: "array", items: { type: "number" }, minItems: 3, maxItems: 3 }`
    And `described(t.json())` is `{ not: { type: "null" } }`
    And `described(t.json().nullable())` is `{}`
    And `described(t.json(), "openapi-3.0")` is `{}`
    And `described(t.custom(t.text(), { toDatabase: String, fromDatabase: String }).nullable())` is `{}`
    And `described(t.array(t.custom(t.text(), { toDatabase: String, fromDatabase: String })))` is `{ type: "array", items: { not: { type: "null" } } }`
    And `described(t.enum(["a", "b"]).nullable(), "draft-07")` is `{ type: ["string", "null"], enum: ["a", "b", null] }`
    And `described(t.enum(["a", "b"]).nullable(), "openapi-3.0")` is `{ type: "string", enum: ["a", "b", null], nullable: true }`
    And `described(t.text(), "draft-04")` fails with ArgumentError saying "The target of a JSON Schema must be one of: "draft-2020-12", "draft-07", "openapi-3.0""
