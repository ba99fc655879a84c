import type { SqlFlavor } from "../../adapter-kit.js";
import { mysqlCodec } from "./codecs.js";
import { MysqlCompiler } from "./compiler.js";
import { MAX_PARAMETERS } from "./connection.js";
import { MysqlDdlCompiler } from "./ddl.js";
import { MariadbCompiler } from "./mariadb-compiler.js";

const MEBIBYTE = 1024 * 1024;

/** The SQL of MySQL 8.0.31 and later. */
export const mysqlFlavor: SqlFlavor = Object.freeze({
  name: "mysql",
  family: "mysql",
  parameterStyle: "question",
  capabilities: Object.freeze({
    savepoints: true,
    insertReturning: false,
    updateReturning: false,
    deleteReturning: false,
    sequences: false,
    schemas: true,
    alterConstraints: true,
    transactionalDdl: false,
    fullOuterJoin: false,
    rowLocks: true,
    concurrentWriters: true,
    concurrentReaders: true,
    isolationLevels: true,
    serverSideCursors: false,
    abortsOnError: false,
    exactTextEquality: false,
    ownSession: true,
    server: true,
    onUpdateClause: true,
    indexPrefixes: true,
    containment: true,
    lateralJoins: true,
  }),
  limits: Object.freeze({ parameters: MAX_PARAMETERS, identifierLength: 64, statementBytes: 64 * MEBIBYTE }),
  quoting: Object.freeze({ backslashEscapes: true, backticks: true, hashComments: true }),
  valueRules: Object.freeze({ decimalDigits: 30, nullOrder: "lowest", nativeEnums: "sortOnlyByPosition" }),
  Compiler: MysqlCompiler,
  DdlCompiler: MysqlDdlCompiler,
  codec: mysqlCodec,
});

/** The SQL of MariaDB 10.11 and later. */
export const mariadbFlavor: SqlFlavor = Object.freeze({
  ...mysqlFlavor,
  name: "mariadb",
  capabilities: Object.freeze({
    ...mysqlFlavor.capabilities,
    insertReturning: true,
    deleteReturning: true,
    sequences: true,
    lateralJoins: false,
  }),
  limits: Object.freeze({ ...mysqlFlavor.limits, statementBytes: 16 * MEBIBYTE }),
  Compiler: MariadbCompiler,
});
