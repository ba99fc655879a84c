// The entry point `alkahest/soup`. Importing the library registers the built-in dialects.
import "./index.js";
import { Soup } from "./ext/soup/soup.js";
import { limitArguments } from "./sql/extra-arguments.js";

export { generateModels, type GenerateOptions } from "./ext/models/generate.js";
export { soup, type SoupOf, type SoupOptions } from "./ext/soup/open.js";
export { soupSession, type SoupSession } from "./ext/soup/sessions.js";
export { Soup } from "./ext/soup/soup.js";
export type {
  Mappable,
  MapToOptions,
  RelateOptions,
  SoupBase,
  SoupClass,
  SoupJoinOptions,
  SoupMapOptions,
  SoupObject,
  SoupRow,
} from "./ext/soup/types.js";

limitArguments(Soup.prototype, {
  execute: [2, "For options, use its session's execute()."],
  delete: [1, "Call it once for each object."],
  expunge: [1, "Call it once for each object."],
  expungeAll: 0,
  flush: 0,
  reflect: 1,
});
