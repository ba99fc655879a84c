import { InvalidValueError, parseDecimal, standardCodec } from "alkahest/adapter";
import type { Codec, SqlFlavor, SqlType } from "alkahest/adapter";
import { DuckdbCompiler, MOST_DIGITS, USUAL_SCALE } from "./compiler.js";
import { DuckdbDdlCompiler } from "./ddl.js";

function codec(type: SqlType): Codec {
  const standard = standardCodec(type);
  if (type.name !== "decimal") return standard;
  return {
    ...standard,
    encode(value) {
      const { whole, fraction } = parseDecimal(value as string)!;
      const tooFine = type.scale === undefined && fraction.length > USUAL_SCALE;
      if (!tooFine && whole.length + fraction.length <= MOST_DIGITS) return [value as string];
      throw new InvalidValueError(
        `DuckDB holds ${MOST_DIGITS} digits, and ${USUAL_SCALE} places where a decimal declares no scale.`,
      );
    },
  };
}

export const flavor: SqlFlavor = {
  name: "duckdb",
  parameterStyle: "numbered",
  capabilities: {
    insertReturning: true,
    deleteReturning: true,
    sequences: true,
    schemas: true,
    transactionalDdl: true,
    fullOuterJoin: true,
    concurrentWriters: true,
    concurrentReaders: true,
    abortsOnError: true,
    exactTextEquality: true,
    ownSession: true,
    distinctOn: true,
    lateralJoins: true,

    savepoints: false,
    // It has the clause, but then deletes and inserts the row, which any foreign key to that row refuses.
    updateReturning: false,
    alterConstraints: false,
    rowLocks: false,
    isolationLevels: false,
    serverSideCursors: false,
    server: false,
    foreignKeyActions: false,
    foreignKeysAnywhere: false,
    timelyKeyChecks: false,
    writersWait: false,
    fullCatalog: false,
  },
  // DuckDB sets none of these limits. Smaller statements are only quicker to bind.
  limits: { parameters: 10_000, identifierLength: 255, statementBytes: 250_000_000 },
  quoting: { dollarQuotes: true, nestedComments: true },
  valueRules: { textOrder: "codePoint", like: "exact", nullOrder: "highest" },
  Compiler: DuckdbCompiler,
  DdlCompiler: DuckdbDdlCompiler,
  codec,
};
