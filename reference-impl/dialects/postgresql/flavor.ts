import type { ArrayBatch, SqlFlavor } from "../../adapter-kit.js";
import { unnestBatch } from "./batches.js";
import { postgresqlCodec } from "./codecs.js";
import { MAX_PARAMETERS } from "./connection.js";
import { PostgresqlDdlCompiler } from "./ddl.js";
import { PostgresqlSearchCompiler } from "./search-compiler.js";

/** The SQL of PostgreSQL 13 and later. */
export const postgresqlFlavor: SqlFlavor = Object.freeze({
  name: "postgresql",
  parameterStyle: "numbered",
  capabilities: Object.freeze({
    savepoints: true,
    insertReturning: true,
    updateReturning: true,
    deleteReturning: true,
    sequences: true,
    schemas: true,
    alterConstraints: true,
    transactionalDdl: true,
    fullOuterJoin: true,
    rowLocks: true,
    concurrentWriters: true,
    concurrentReaders: true,
    isolationLevels: true,
    serverSideCursors: true,
    abortsOnError: true,
    exactTextEquality: true,
    ownSession: true,
    server: true,
    arrays: true,
    richConstraints: true,
    richRelations: true,
    containment: true,
    partialIndexes: true,
    deferrableForeignKeys: true,
    textSearch: true,
    distinctOn: true,
    lateralJoins: true,
    nullsNotDistinct: true,
  }),
  // The server takes 1 GB, but a batch travels as strings, and Node's are shorter: bytes take two characters each.
  limits: Object.freeze({ parameters: MAX_PARAMETERS, identifierLength: 63, statementBytes: 250_000_000 }),
  quoting: Object.freeze({ dollarQuotes: true, nestedComments: true }),
  valueRules: Object.freeze({ like: "exact", decimalDigits: 1000, nullOrder: "highest" }),
  Compiler: PostgresqlSearchCompiler,
  DdlCompiler: PostgresqlDdlCompiler,
  codec: postgresqlCodec,
  arrayBatch(this: SqlFlavor, batch: ArrayBatch): string | undefined {
    return unnestBatch(this, batch);
  },
});

/** The same SQL, for connections through a pooler that lends a server connection for each transaction. */
export const pooledPostgresqlFlavor: SqlFlavor = Object.freeze({
  ...postgresqlFlavor,
  capabilities: Object.freeze({ ...postgresqlFlavor.capabilities, ownSession: false }),
});
