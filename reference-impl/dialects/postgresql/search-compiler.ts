import { UnsupportedError, type DriverValue, type QueryUsage, type tree } from "../../adapter-kit.js";
import { isDocument, PostgresqlCompiler } from "./compiler.js";
import { typesItsStrings } from "./polymorphic-functions.js";

const CONTAINMENT = { contains: "@>", containedBy: "<@", overlaps: "&&" };
const DISTANCES = { l2Distance: "<->", l1Distance: "<+>", cosineDistance: "<=>", negativeInnerProduct: "<#>" };

/** Looks inside arrays and JSON, searches text and vectors, and writes what else PostgreSQL has its own words for. */
export class PostgresqlSearchCompiler extends PostgresqlCompiler {
  protected override operationCall(node: tree.FunctionNode): string {
    const { name } = node.operation!;
    const [left, right] = node.args;
    switch (name) {
      case "contains":
      case "containedBy":
      case "overlaps":
        if (isDocument(left.type)) return this.#inDocument(left, name, right);
        return this.#inArray(left, CONTAINMENT[name], right);
      case "any":
        return this.#any(node);
      case "match":
      case "matchRank":
        return this.#search(node);
      case "l2Distance":
      case "l1Distance":
      case "cosineDistance":
      case "negativeInnerProduct":
        // Until a connection has looked, it is not known.
        if (this.flavor.capabilities.vectors === false)
          throw new UnsupportedError(`This server has no ${name}(). Install the extension pgvector on it.`);
        return `${this.operand(left)} ${DISTANCES[name]} ${this.operand(right)}`;
      default:
        return super.operationCall(node);
    }
  }

  protected override filteredCall(node: tree.FunctionNode, window: string): string {
    return this.call(node, ` FILTER (WHERE ${this.expression(node.filter!)})${window}`);
  }

  /** A string stands for a value of whatever type the function takes, as a quoted literal does. */
  protected override call(node: tree.FunctionNode, window = ""): string {
    const { name, args, strings } = node;
    if (strings === undefined || !typesItsStrings(name, this.flavor)) return super.call(node, window);
    const untyped = args.map((arg, i): tree.ExprNode =>
      strings.includes(i) ? { kind: "raw", type: arg.type, parts: [arg] } : arg,
    );
    return super.call({ ...node, args: untyped }, window);
  }

  /** A long chain of UNIONs overflows the server's stack. */
  protected override compound(node: tree.CompoundNode, usage: QueryUsage): string {
    // A compiler that extends this one may have grouped the rows.
    if (node.listed && node.arms.every(({ kind }) => kind === "select")) return this.listedRows(node, usage);
    return super.compound(node, usage);
  }

  /** Both sides must be of just one type. A parameter takes the column's own, which keeps its index in use. */
  #inArray(left: tree.ExprNode, operator: string, right: tree.ExprNode): string {
    if (right.kind === "bind" && left.kind !== "bind")
      return `${this.operand(left)} ${operator} ${this.operand(right, "compared")}`;
    const isAlike = left.type.cacheKey === right.type.cacheKey || right.type.name === "unknown";
    const { element } = left.type;
    const common = element!.name === "smallint" ? "bigint[]" : element!.enumName ? "text[]" : this.typeName(left.type);
    const side = (node: tree.ExprNode): string => this.operand(node) + (isAlike ? "" : `::${common}`);
    return `${side(left)} ${operator} ${side(right)}`;
  }

  #inDocument(left: tree.ExprNode, name: keyof typeof CONTAINMENT, right: tree.ExprNode): string {
    const document = `${this.operand(left)}::jsonb`;
    if (name !== "overlaps")
      return `${document} ${CONTAINMENT[name]} ${this.comparable(this.operand(right), right.type)}`;
    const encode = this.encoder(right as tree.BindNode);
    const singles = this.placeholder(right as tree.BindNode, (values): DriverValue => {
      const each = [values].flat().map((value) => (encode([value]) as string).replace(/["\\]/g, "\\$&"));
      return `{${each.map((text) => `"${text}"`).join(",")}}`;
    });
    return `${document} @> ANY (${singles}::jsonb[])`;
  }

  #any(node: tree.FunctionNode): string {
    const [container] = node.args;
    const [value, alias] = [this.operand(container), this.elementAlias()];
    const rows = isDocument(container.type)
      ? `jsonb_array_elements(CASE jsonb_typeof(${value}::jsonb) WHEN 'array' THEN ${value}::jsonb END)`
      : `unnest(${value})`;
    return `EXISTS (SELECT 1 FROM ${rows} AS ${alias} (value) WHERE ${this.elementCondition(node, `${alias}.value`)})`;
  }

  /** The language is written out, as it is in the index that the search should use. */
  #search({ operation, args: [query, ...texts] }: tree.FunctionNode): string {
    const language = this.literalValue(operation!.language ?? "simple");
    const vectors = texts.map((text) =>
      text.type.tsvector ? this.operand(text) : `to_tsvector(${language}, ${this.expression(text)})`,
    );
    const document =
      vectors.length === 1 ? vectors[0] : `(${vectors.map((each) => `coalesce(${each}, '')`).join(" || ")})`;
    const search = `${operation!.nativeSyntax ? "" : "websearch_"}to_tsquery(${language}, ${this.expression(query)})`;
    const matches = `${document} @@ ${search}`;
    if (operation!.name === "matchRank")
      return `CASE WHEN ${matches} THEN ts_rank(${document}, ${search})::float8 ELSE 0 END`;
    return texts.length === 1 ? `${matches} AND ${this.operand(texts[0])} IS NOT NULL` : matches;
  }
}
