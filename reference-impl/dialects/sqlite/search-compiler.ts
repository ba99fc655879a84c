import {
  forDatabase,
  isText,
  jsonContainment,
  readSearch,
  sqlType,
  UnsupportedError,
  type JsonSql,
  type SqlType,
  type tree,
} from "../../adapter-kit.js";
import { SqliteLegacyCompiler } from "./legacy-compiler.js";

/** Equal for equal scalars. A boolean would pass for a number, so it and all else go by the name of their type. */
function scalarKey(type: string, atom: string): string {
  return `iif(${type} IN ('text', 'integer', 'real'), ${atom}, CAST(${type} AS BLOB))`;
}

function quotedTerm(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

function fts5Query(search: string): string {
  const term = (words: readonly string[]): string => quotedTerm(words.join(" "));
  const alternatives = readSearch(search).map(
    ({ wanted, unwanted }) => `(${[wanted.map(term).join(" AND "), ...unwanted.map(term)].join(" NOT ")})`,
  );
  return alternatives.join(" OR ") || '""';
}

function tableOf(source: tree.AliasNode["of"]): tree.TableNode | undefined {
  return source.kind === "table" ? source : source.kind === "alias" ? tableOf(source.of) : undefined;
}

/** Looks inside arrays and JSON, and searches FTS5 tables. */
export class SqliteSearchCompiler extends SqliteLegacyCompiler {
  protected override operationCall(node: tree.FunctionNode): string {
    const { name } = node.operation!;
    if (name === "match" || name === "matchRank") return this.#search(node);
    return jsonContainment(node, this.#jsonSql()) ?? super.operationCall(node);
  }

  protected override filteredCall(node: tree.FunctionNode, window: string): string {
    return this.call(node, ` FILTER (WHERE ${this.expression(node.filter!)})${window}`);
  }

  #jsonSql(): JsonSql {
    return {
      database: this.flavor.name,
      operand: (node) => this.operand(node),
      bound: (bind, write) => this.placeholder(bind, write),
      is: (json, kind) => `json_type(${json}) = '${kind}'`,
      member: (json, key) => this.jsonAt(json, [key]),
      key: (json) => scalarKey(`json_type(${json})`, `${json} ->> '$'`),
      scalar: (json, type) => this.#scalar(this.jsonTextAt(json, []), type),
      elements: (json) => {
        const alias = this.elementAlias();
        const key = scalarKey(`${alias}.type`, `${alias}.atom`);
        return { from: `json_each(${json}) AS ${alias}`, json: `(${json} -> ${alias}.fullkey)`, key };
      },
      some: (from, condition) => `EXISTS (SELECT 1 FROM ${from} WHERE ${condition})`,
      condition: (node, element) => this.elementCondition(node, element),
    };
  }

  #scalar(text: string, type: SqlType): string {
    if (type.name === "binary") return `unhex(${text})`;
    const isTemporal = ["date", "time", "timestamp"].includes(type.name) && type.storage !== "epochMilliseconds";
    return isText(type) || isTemporal ? text : this.convert(text, sqlType("text"), type);
  }

  /** MATCH itself works only as a plain condition of a WHERE, so it goes in a subquery of its own. */
  #search({ operation, args: [query, ...texts] }: tree.FunctionNode): string {
    const columns = texts as tree.ColumnNode[];
    const { source } = columns[0];
    const isOneSource = columns.every((column) => column.kind === "column" && column.source === source);
    const table = isOneSource ? tableOf(source)?.table : undefined;
    if (table === undefined || !/^\s*fts5\b/i.test(forDatabase(table.definition.virtual, this.flavor) ?? "")) {
      throw new UnsupportedError(
        `${this.flavor.name} searches only the columns of one FTS5 table. Declare it with { virtual: "fts5(title, body)" }.`,
      );
    }
    const among = `{${columns.map(({ name }) => quotedTerm(name)).join(" ")}}`;
    const encode = this.encoder(query as tree.BindNode);
    const search = this.placeholder(query as tree.BindNode, (value) => {
      const text = (encode(value) ?? "") as string;
      return `${among} : (${operation!.nativeSyntax && text !== "" ? text : fts5Query(text)})`;
    });
    const found = `FROM ${this.tableName(table)} WHERE ${this.quote(table.name)} MATCH ${search}`;
    const rowid = this.column({ ...columns[0], name: "rowid", type: sqlType("bigint") });
    if (operation!.name === "match") return `${rowid} IN (SELECT rowid ${found})`;
    // Scored row by row, each score would count the matches of the whole table anew.
    const scores = `WITH match_scores (id, score) AS MATERIALIZED (SELECT rowid, -rank ${found})`;
    // Only for the inner side of a join does SQLite index them, and not scan them for each row.
    const join = `json_each(json_array(${rowid})) AS match_row CROSS JOIN match_scores ON match_scores.id = match_row.value`;
    return `coalesce((${scores} SELECT score FROM ${join}), 0.0)`;
  }
}
