import { DdlCompiler } from "../ddl/ddl-compiler.js";
import { CAPABILITIES, OPTIONAL_CAPABILITIES, type Capabilities, type SqlFlavor } from "../flavor.js";
import { standardCodec } from "../types/codecs.js";
import { SqlCompiler } from "./compiler.js";

/** Standard SQL with every capability, in which statements print themselves. */
export const GENERIC_FLAVOR: SqlFlavor = Object.freeze({
  name: "standard SQL",
  parameterStyle: "question",
  capabilities: Object.fromEntries(
    Object.keys({ ...CAPABILITIES, ...OPTIONAL_CAPABILITIES }).map((name) => [name, true]),
  ) as Capabilities,
  limits: { parameters: Infinity, identifierLength: 128, statementBytes: Infinity },
  Compiler: SqlCompiler,
  DdlCompiler,
  codec: standardCodec,
});
