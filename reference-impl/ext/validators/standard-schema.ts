// Standard Schema and Standard JSON Schema (standardschema.dev) are shapes, so meeting them takes no package.

/** One thing that is wrong with a body. */
export interface SchemaIssue {
  /** It never holds the value, which may be a secret. */
  readonly message: string;
  /** The key, and then the position in each array. It is empty for the body as a whole. */
  readonly path: readonly (string | number)[];
}

/** The values of a body, or all that is wrong with it. */
export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly value?: undefined; readonly issues: readonly SchemaIssue[] };

/** A validator for any framework that takes a Standard Schema or a Standard JSON Schema. */
export interface ModelSchema<Input = unknown, Output = Input> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "alkahest";
    readonly validate: (body: unknown) => SchemaResult<Output>;
    /** Both describe the body. `target` is "draft-2020-12", "draft-07" or "openapi-3.0". */
    readonly jsonSchema: Readonly<
      Record<"input" | "output", (options: { readonly target: string }) => Record<string, unknown>>
    >;
    /** For type inference only. */
    readonly types?: { readonly input: Input; readonly output: Output };
  };
}
