import type { SqlFlavor } from "../../adapter-kit.js";

/** A flavor that knows what has been added to its database. */
export interface SurveyedFlavor extends SqlFlavor {
  /** The database's own functions that take any type, and its own types, whose names also serve as casts. */
  readonly anyTypeFunctions?: ReadonlySet<string>;
}

const BUILT_IN_FUNCTIONS =
  "any_value|array_fill|concat(_ws)?|count|cume_dist|(dense_|percent_)?rank|(first|last|nth)_value|format|lag|lead|" +
  "(array|jsonb?)_(\\w+_)?agg\\w*|jsonb?_build_\\w+|json_(array|arrayagg|scalar)|num_(non)?nulls|pg_c\\w+|pg_typeof|row|to_jsonb?";
const BUILT_IN_TYPES =
  "bool|box|bytea|cidr|circle|date|(int|float|macaddr)\\d?|inet|jsonb?|jsonpath|line|lseg|money|oid|path|pg_lsn|point|" +
  "polygon|reg[a-z]+|timestamptz|timetz|tsquery|tsvector|uuid|varbit|xml";
const BUILT_IN = new RegExp(`^(${BUILT_IN_FUNCTIONS}|${BUILT_IN_TYPES})$`);

/** Whether a function gives a parameter no type, so that a string must be marked as text. */
export function takesAnyType(name: string, { anyTypeFunctions }: SurveyedFlavor): boolean {
  const bare = name.slice(name.indexOf(".") + 1).toLowerCase();
  return BUILT_IN.test(bare) || anyTypeFunctions?.has(bare) === true;
}
