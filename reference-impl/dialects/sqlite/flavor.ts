import type { SqlFlavor } from "../../adapter-kit.js";
import { sqliteCodec } from "./codecs.js";
import { SqliteCompiler } from "./compiler.js";
import { SqliteDdlCompiler } from "./ddl.js";
import { MAX_PARAMETERS } from "./statement.js";

/** The SQL of SQLite 3.45 and later. */
export const sqliteFlavor: SqlFlavor = Object.freeze({
  name: "sqlite",
  parameterStyle: "question",
  capabilities: Object.freeze({
    savepoints: true,
    insertReturning: true,
    updateReturning: true,
    deleteReturning: true,
    sequences: false,
    schemas: false,
    alterConstraints: false,
    transactionalDdl: true,
    fullOuterJoin: true,
    rowLocks: false,
    concurrentWriters: false,
    concurrentReaders: true,
    isolationLevels: false,
    serverSideCursors: false,
    abortsOnError: false,
    exactTextEquality: true,
    ownSession: true,
    server: false,
    containment: true,
    partialIndexes: true,
    deferrableForeignKeys: true,
    virtualTables: true,
  }),
  // SQLite sets no limit on a name. The size is the longest string that Node can make.
  limits: Object.freeze({ parameters: MAX_PARAMETERS, identifierLength: 1024, statementBytes: 500_000_000 }),
  quoting: Object.freeze({ backticks: true, brackets: true }),
  valueRules: Object.freeze({ textOrder: "codePoint", like: "asciiCaseless", casing: "ascii", nullOrder: "lowest" }),
  Compiler: SqliteCompiler,
  DdlCompiler: SqliteDdlCompiler,
  codec: sqliteCodec,
});
