import type { SqlFlavor } from "../../adapter-kit.js";

/** A flavor that knows what has been added to its database. */
export interface SurveyedFlavor extends SqlFlavor {
  /** Its functions, but for added ones that take any type, and those named as an added type, which also serves as a cast. */
  readonly typedFunctions?: ReadonlySet<string>;
}

const BUILT_IN_FUNCTIONS =
  "any_value|array_fill|concat(_ws)?|count|cume_dist|(dense_|percent_)?rank|(first|last|nth)_value|format|lag|lead|" +
  "(array|jsonb?)_(\\w+_)?agg\\w*|jsonb?_build_\\w+|json_(array|arrayagg|scalar)|num_(non)?nulls|pg_c\\w+|pg_typeof|row|to_jsonb?";
const BUILT_IN_TYPES =
  "bool|box|bytea|cidr|circle|date|(int|float|macaddr)\\d?|inet|jsonb?|jsonpath|line|lseg|money|oid|path|pg_lsn|point|" +
  "polygon|reg[a-z]+|timestamptz|timetz|tsquery|tsvector|uuid|varbit|xml";
const BUILT_IN = new RegExp(`^(${BUILT_IN_FUNCTIONS}|${BUILT_IN_TYPES})$`);

/** What stands in for a survey: the built-in families that are usually given strings for other types than text. */
const USUALLY_TYPED =
  /^(\w*to_ts(query|vector)|ts_\w+|setweight|jsonb?_\w+|date_(bin|part|trunc)|age|(next|curr|set)val)$/;

/** Whether a function is known to give its parameters their types. For any other, a string must be marked as text. */
export function typesItsStrings(name: string, { typedFunctions }: SurveyedFlavor): boolean {
  const bare = name.slice(name.indexOf(".") + 1).toLowerCase();
  return !BUILT_IN.test(bare) && (typedFunctions?.has(bare) ?? USUALLY_TYPED.test(bare));
}
