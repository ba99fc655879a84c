import { DdlCompiler } from "../ddl/ddl-compiler.js";
import { CAPABILITIES, OPTIONAL_CAPABILITIES, type FlavorCapabilities, type SqlFlavor } from "../flavor.js";
import type { FunctionNode } from "../tree/nodes.js";
import { standardCodec } from "../types/codecs.js";
import { SqlCompiler } from "./compiler.js";

/** What standard SQL has no words for is printed as a call of its method. */
class PrintingCompiler extends SqlCompiler {
  protected override operationCall(node: FunctionNode): string {
    if (node.name !== "any") return `${node.name}(${this.list(node.args)})`;
    return `any(${this.expression(node.args[0])}, ${this.elementCondition(node, this.elementAlias())})`;
  }
}

/** Standard SQL with every capability, in which statements print themselves. */
export const GENERIC_FLAVOR: SqlFlavor = Object.freeze({
  name: "standard SQL",
  parameterStyle: "question",
  capabilities: Object.fromEntries(
    Object.keys({ ...CAPABILITIES, ...OPTIONAL_CAPABILITIES }).map((name) => [name, true]),
  ) as FlavorCapabilities,
  limits: { parameters: Infinity, identifierLength: 128, statementBytes: Infinity },
  Compiler: PrintingCompiler,
  DdlCompiler,
  codec: standardCodec,
});
