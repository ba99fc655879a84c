Feature: What each built-in flavor says of its database

  An adapter for a related database starts from one of these flavors, and the library plans its statements by them. A
  capability that a flavor left out would only have scenarios skipped, so each is listed here.

  Scenario: Each flavor has the capabilities and the limits of its database
    Given has is `(/** @type {any} */ { capabilities }) => Object.keys(capabilities).filter((name) => capabilities[name])`
    And all is `["savepoints", "concurrentReaders", "ownSession", "containment"]`
    And servers is `[...all, "schemas", "alterConstraints", "rowLocks", "concurrentWriters", "isolationLevels", "server"]`
    And standard is `["insertReturning", "updateReturning", "deleteReturning", "transactionalDdl", "fullOuterJoin", "exactTextEquality", "partialIndexes", "deferrableForeignKeys"]`
    Then `has(sqliteFlavor)` is `[...all, ...standard, "virtualTables"]` in any order
    And `has(postgresqlFlavor)` is `[...servers, ...standard, "sequences", "serverSideCursors", "abortsOnError", "arrays", "richConstraints", "richRelations", "textSearch", "distinctOn", "lateralJoins", "nullsNotDistinct"]` in any order
    And `has(mysqlFlavor)` is `[...servers, "onUpdateClause", "indexPrefixes", "lateralJoins"]` in any order
    And `has(mariadbFlavor)` is `[...servers, "onUpdateClause", "indexPrefixes", "insertReturning", "deleteReturning", "sequences"]` in any order
    And `sqliteFlavor` matches `{ name: "sqlite", parameterStyle: "question", limits: { identifierLength: 1024, statementBytes: 500_000_000 } }`
    And `postgresqlFlavor` matches `{ name: "postgresql", parameterStyle: "numbered", limits: { identifierLength: 63, statementBytes: 250_000_000 } }`
    And `mysqlFlavor` matches `{ name: "mysql", family: "mysql", parameterStyle: "question", limits: { parameters: 65_535, identifierLength: 64, statementBytes: 2 ** 26 } }`
    And `mariadbFlavor` matches `{ name: "mariadb", family: "mysql", limits: { identifierLength: 64, statementBytes: 2 ** 24 } }`
    And `sqliteFlavor.valueRules` is `{ textOrder: "codePoint", like: "asciiCaseless", casing: "ascii", nullOrder: "lowest" }`
    And `postgresqlFlavor.valueRules` is `{ like: "exact", decimalDigits: 1000, nullOrder: "highest" }`
    And `mysqlFlavor.valueRules` is `{ decimalDigits: 30, nullOrder: "lowest", nativeEnums: "sortOnlyByPosition" }`
