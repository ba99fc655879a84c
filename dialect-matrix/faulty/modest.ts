// An adapter with no defect that offers as little as the contract allows. It must be compliant, or else a scenario
// lacks its @requires: tag, or the library lacks a fallback.
import { sqliteDialect, type Dialect } from "../../reference-impl/adapter.js";
import * as spoil from "./spoil.js";

const withoutOptions = spoil.connections(() => ({
  executeMany: undefined,
  openCursor: undefined,
  lastInsertId: undefined,
  keepProcessAlive: undefined,
  inTransaction: undefined,
}));

const withoutCapabilities = spoil.flavor(({ capabilities }) => ({
  capabilities: {
    ...capabilities,
    savepoints: false,
    insertReturning: false,
    updateReturning: false,
    deleteReturning: false,
    fullOuterJoin: false,
  },
}));

const modest: Dialect = { ...withoutCapabilities(withoutOptions(sqliteDialect)), name: "modest", testing: undefined };

export default modest;
