import { Connection } from "./engine/connection/connection.js";
import { Engine } from "./engine/engine.js";
import { Result } from "./engine/result/result.js";
import { StreamResult } from "./engine/result/stream-result.js";
import { HybridExpr } from "./orm/expressions/hybrid-expr.js";
import { RelationshipExpr } from "./orm/expressions/relationship-expr.js";
import { Query } from "./orm/query/query.js";
import { Session } from "./orm/session/session.js";
import { Expr } from "./sql/expressions/expr.js";
import { Ordering } from "./sql/expressions/expression.js";
import { func } from "./sql/expressions/functions.js";
import { limitArguments } from "./sql/extra-arguments.js";
import { ColumnSpec } from "./sql/schema/column-spec.js";
import { Select } from "./sql/statements/select.js";
import { Alias, Selectable } from "./sql/statements/selectable.js";
import { SqlText } from "./sql/statements/text.js";
import { Delete, Insert, Update } from "./sql/statements/writes.js";

const ONE_OBJECT = "Put all the values in one object.";
const FILTER_FIRST = "To choose rows, call filter() or filterBy() first.";
const ONE_LIST = "Put the values in one array.";
const JOIN_KIND = "For an outer join, use outerJoin(). Join several conditions with and().";

function limitExpressions(): void {
  const among = [1, "To compare with several values, use in([…])."] as const;
  const nulls = [0, "To place nulls, add nullsFirst() or nullsLast()."] as const;
  const chain = [1, "Call it once for each operand."] as const;
  limitArguments(Expr.prototype, {
    eq: among,
    ne: among,
    lt: 1,
    le: 1,
    gt: 1,
    ge: 1,
    isDistinctFrom: 1,
    isNotDistinctFrom: 1,
    between: 2,
    isNull: [0, "For the opposite, use isNotNull()."],
    isNotNull: [0, "For the opposite, use isNull()."],
    in: [1, ONE_LIST],
    notIn: [1, ONE_LIST],
    like: 2,
    ilike: 2,
    contains: 1,
    startsWith: 1,
    endsWith: 1,
    plus: chain,
    minus: chain,
    times: chain,
    dividedBy: chain,
    quotient: chain,
    modulo: chain,
    negated: 0,
    not: 0,
    as: 1,
    over: 1,
    asc: nulls,
    desc: nulls,
    label: 1,
  });
  limitArguments(HybridExpr.prototype, { in: [1, ONE_LIST], notIn: [1, ONE_LIST], between: 2 });
  limitArguments(Ordering.prototype, { nullsFirst: 0, nullsLast: 0 });
  const both = [1, "Join the conditions with and()."] as const;
  limitArguments(RelationshipExpr.prototype, { any: both, has: both, contains: 1, eq: 1, ne: 1, ofType: 1 });
  limitArguments(SqlText.prototype, { params: [1, ONE_OBJECT], columns: [1, ONE_OBJECT] });
  const otherwise = [2, "For a value where there is no such row, use func.coalesce()."] as const;
  limitArguments(
    func as PortableFunctions,
    {
      lower: 1,
      upper: 1,
      trim: 1,
      length: 1,
      substr: 3,
      replace: 3,
      abs: 1,
      round: 2,
      nullif: 2,
      now: 0,
      rowNumber: 0,
      rank: 0,
      denseRank: 0,
      lag: otherwise,
      lead: otherwise,
    },
    "func.",
  );
}

type PortableFunctions = { [K in keyof typeof func as string extends K ? never : K]: (typeof func)[K] };

function limitStatements(): void {
  limitArguments(Select.prototype, {
    filterIfDefined: 2,
    distinct: [0, "For one row of each group, use distinctOn()."],
    limit: [1, "To skip rows, add offset()."],
    filterBy: [1, ONE_OBJECT],
    params: [1, ONE_OBJECT],
    join: [2, JOIN_KIND],
    outerJoin: 2,
    fullJoin: 2,
    offset: 1,
    slice: 2,
    withForUpdate: 1,
    resetJoinpoint: 0,
    cte: 1,
    subquery: 1,
    label: 1,
    scalarSubquery: 0,
    exists: [0, FILTER_FIRST],
  });
  limitArguments(Selectable.prototype, { join: [2, JOIN_KIND], outerJoin: 2, fullJoin: 2 });
  limitArguments(Alias.prototype, { alias: 1 });
  limitArguments(Insert.prototype, {
    values: [1, "Put the rows in one array."],
    params: [1, ONE_OBJECT],
    fromSelect: 2,
    onConflictDoNothing: 1,
    onConflictDoUpdate: 1,
  });
  limitArguments(Update.prototype, { set: 2, filterIfDefined: 2, filterBy: [1, ONE_OBJECT], params: [1, ONE_OBJECT] });
  limitArguments(Delete.prototype, { filterIfDefined: 2, filterBy: [1, ONE_OBJECT], params: [1, ONE_OBJECT] });
}

function limitSessions(): void {
  const all = [0, FILTER_FIRST] as const;
  limitArguments(Query.prototype, {
    all,
    first: all,
    one: all,
    oneOrNone: all,
    scalar: all,
    count: all,
    at: 1,
    update: 2,
    delete: 1,
    get: [1, "A key of several columns is one array, and options go on the query."],
    stream: [0, "Set the size of its chunks with yieldPer()."],
    load: [1, "Name all the relationships in one object."],
    page: [1, "Put the size and the cursor in one object."],
    plain: [0, "Name what to load with load()."],
    populateExisting: 0,
    untracked: 0,
    withoutCriteria: 0,
    unique: 0,
    autoflush: 1,
    yieldPer: 1,
    addEntity: 1,
    withParent: 2,
    withSession: 1,
    executionOptions: 1,
    instances: 1,
    fromStatement: [1, "Give its parameters to params()."],
  });
  // Those that end a transaction are left out: they are often handed to then() or to an event, which pass a value.
  limitArguments(Session.prototype, {
    add: [1, "For several objects, use addAll([…])."],
    addAll: [1, ONE_LIST],
    delete: [1, "Call it once for each object."],
    expunge: [1, "Call it once for each object."],
    expire: [2, "Put the keys in one array."],
    refresh: 3,
    expireAll: [0, "For one object, use expire()."],
    expungeAll: [0, "For one object, use expunge()."],
    flush: [0, "It always writes all of the session's changes."],
    connection: 0,
    beginNested: 0,
    savepoint: 1,
    noAutoflush: 1,
    on: 2,
  });
}

function limitEngines(): void {
  limitArguments(Engine.prototype, { rawConnection: 0, on: 2 });
  limitArguments(Connection.prototype, {
    connect: [0, "A branch has the options of its connection."],
    beginNested: 0,
    savepoint: 1,
  });
  const some = [0, "For some of the rows, use fetchMany()."] as const;
  const reading = { all: some, first: some, fetchOne: some, one: 0, oneOrNone: 0, mappings: 0, scalars: 1 } as const;
  const leading = [0, "For another field, use scalars(key)."] as const;
  limitArguments(Result.prototype, { ...reading, scalar: leading, scalarOne: leading, scalarOneOrNone: leading });
  limitArguments(StreamResult.prototype, reading);
}

function limitDeclarations(): void {
  const named = [0, "To give it a name or options, declare it among the table's constraints."] as const;
  const flag = [0, "To leave it off, do not call it."] as const;
  limitArguments(ColumnSpec.prototype, {
    nullable: flag,
    optional: flag,
    version: flag,
    primaryKey: named,
    unique: named,
    index: named,
    default: 1,
    onUpdate: 1,
    serverDefault: 2,
    serverOnUpdate: 2,
    references: 2,
    deferred: 1,
  });
}

/** Has the public methods refuse arguments that they would otherwise drop. */
export function limitPublicArguments(): void {
  for (const limit of [limitExpressions, limitStatements, limitSessions, limitEngines, limitDeclarations]) limit();
}
