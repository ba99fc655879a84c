import {
  isText,
  jsonContainment,
  readSearch,
  sqlType,
  UnsupportedError,
  type JsonSql,
  type SearchTerms,
  type SqlType,
  type tree,
} from "../../adapter-kit.js";
import { MysqlQueryCompiler } from "./query-compiler.js";

/** What InnoDB leaves out of an index by default: short words, and its stopwords. */
const UNINDEXED = /^(.{1,2}|about|are|com|for|from|how|that|the|this|und|was|what|when|where|who|will|with|www)$/iu;

function booleanModeQuery(search: string): string {
  const term = (words: readonly string[]): string => `"${words.join(" ")}"`;
  const isIndexed = (words: readonly string[]): boolean => !words.every((word) => UNINDEXED.test(word));
  // To require a word that the index leaves out would find nothing, so beside others it only adds to the rank.
  const sign = (words: readonly string[], all: SearchTerms["wanted"]): string =>
    isIndexed(words) || !all.some(isIndexed) ? "+" : "";
  return readSearch(search)
    .map(({ wanted, unwanted }) => [
      ...wanted.map((each) => sign(each, wanted) + term(each)),
      ...unwanted.map((each) => `-${term(each)}`),
    ])
    .map((terms) => `(${terms.join(" ")})`)
    .join(" ");
}

function isStored(source: tree.AliasNode["of"]): boolean {
  return source.kind === "table" || (source.kind === "alias" && isStored(source.of));
}

/** Looks inside arrays and JSON, and searches FULLTEXT indexes. */
export class MysqlSearchCompiler extends MysqlQueryCompiler {
  protected override operationCall(node: tree.FunctionNode): string {
    const { name } = node.operation!;
    if (name === "match" || name === "matchRank") return this.#search(node);
    return jsonContainment(node, this.#jsonSql()) ?? super.operationCall(node);
  }

  /** JSON_CONTAINS also finds a value in a deeper array, so the elements are gone through one by one. */
  #jsonSql(): JsonSql {
    const key = (json: string): string => this.comparable(this.json(json), sqlType("json"));
    return {
      database: this.flavor.name,
      operand: (node) => this.operand(node),
      bound: (bind, write) => this.json(this.placeholder(bind, write)),
      is: (json, kind) => `JSON_TYPE(${json}) = '${kind.toUpperCase()}'`,
      member: (json, name) => this.jsonAt(json, [name]),
      key,
      scalar: (json, type) => this.#scalar(this.jsonTextAt(json, []), type),
      elements: (json) => {
        const alias = this.elementAlias();
        // JSON_TABLE's own values lose the difference between JSON's null and SQL's.
        const each = `JSON_EXTRACT(${json}, CONCAT('$[', ${alias}.n - 1, ']'))`;
        return {
          from: `JSON_TABLE(${json}, '$[*]' COLUMNS (n FOR ORDINALITY)) AS ${alias}`,
          json: each,
          key: key(each),
        };
      },
      // Kept from the optimizer: MariaDB's takes the paths $.a and $.A for one, and then finds the condition impossible.
      some: (from, condition) => `((SELECT count(*) FROM ${from} WHERE coalesce(${condition}, FALSE)) > 0)`,
      condition: (node, element) => this.elementCondition(node, element),
    };
  }

  #scalar(text: string, type: SqlType): string {
    if (type.name === "binary") return `UNHEX(${text})`;
    return isText(type)
      ? `(CONVERT(${text} USING utf8mb4) COLLATE utf8mb4_bin)`
      : this.convert(text, sqlType("text"), type);
  }

  #search({ operation, args: [query, ...texts] }: tree.FunctionNode): string {
    const { source } = texts[0] as tree.ColumnNode;
    if (!texts.every((text) => text.kind === "column" && text.source === source && isStored(source))) {
      throw new UnsupportedError(
        `${this.flavor.name} searches only the columns of one FULLTEXT index. Match those, and not an expression or a subquery.`,
      );
    }
    const encode = this.encoder(query as tree.BindNode);
    const search = this.placeholder(query as tree.BindNode, (value) => {
      const text = (encode(value) ?? "") as string;
      return operation!.nativeSyntax ? text : booleanModeQuery(text);
    });
    const score = `MATCH (${this.list(texts)}) AGAINST (${search} IN BOOLEAN MODE)`;
    return operation!.name === "match" ? `${score} > 0` : score;
  }
}
