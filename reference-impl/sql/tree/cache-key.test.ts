// A statement is built from a list of choices. Its twins each change one choice, or only the values.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { describe, it } from "node:test";
import fc from "fast-check";
import { mysqlDialect, postgresqlDialect, sqliteDialect } from "../../adapter.js";
import * as orm from "../../index.js";
import { EntityPlan } from "../../orm/loading/entity-plan.js";
import { planSelect } from "../../orm/loading/planner.js";
import { compileStatement } from "../compiler/compile.js";
import { statementKey } from "./cache-key.js";

const { aliased, and, cast, count, func, hasMany, literal, not, or, param, select, sql, t } = orm;

const registry = new orm.Registry();
const id = t.integer().primaryKey();
const Team = registry.model("teams", { id, name: t.text(), size: t.integer(), members: () => hasMany(Member) });
const Member = registry.model("members", { id, age: t.integer(), teamId: t.integer().references("teams.id") });

const scaled = (by) => t.custom(t.integer(), { toDatabase: (n) => n / by, fromDatabase: (n) => n * by });
const TYPES = [
  ...[t.integer(), t.bigint(), t.float(), t.text(), t.boolean(), t.json(), t.array(t.integer()), t.array(t.bigint())],
  ...[t.decimal(9, 1), t.decimal(9, 2), t.decimal(8, 2), t.varchar(4), t.char(4), t.enum(["7"]), t.enum(["8"])],
  ...[t.timestamp(), t.timestamp({ timezone: true }), t.timestamp({ precision: 6 }), scaled(1), scaled(10)],
];
/** What a driver might give. Two decoders are alike if they make the same of each. */
const RAW_VALUES = [7, 7n, "7", "7.5", "7  ", "[7]", "2024-01-31 10:00:00.123456"];

function build(choices, salt) {
  let at = 0;
  const widths = [];
  const pick = (...ways) => ways[(choices[at] ?? 0) % (widths[at++] = ways.length)];
  const make = (...ways) => pick(...ways)();
  let values = 0;
  const value = () => salt + values++;
  const team = make(
    () => Team,
    () => aliased(Team),
    () => aliased(Team, "x"),
    () => aliased(Team, select(Team).limit(pick(1, 2)).subquery()),
  );
  const [other, shared] = [aliased(Team), literal(value())];

  const leaf = () =>
    make(
      () => pick(team.c.id, team.c.size, other.c.size),
      () => shared,
      () => literal(pick(Number, BigInt)(value())),
      () => param(pick("p", "q"), { type: pick(t.integer(), t.bigint()), default: value() }),
    );
  const number = () =>
    make(
      leaf,
      () => leaf()[pick("plus", "minus", "times", "dividedBy", "quotient", "modulo")](leaf()),
      () => func[pick("abs", "min", "max", "sum")](leaf()),
      () => count(leaf(), { distinct: pick(false, true) }),
      () => func.sum(leaf()).over({ orderBy: team.c.id, [pick("rows", "range")]: [pick(null, -1, -2), pick(0, null)] }),
      () => sql`${leaf()} + 1`.as(t.integer()),
      () => sql`${leaf()} + 2`.as(t.integer()),
      () => select(Member.c.age).filter(Member.c.id.eq(leaf()))[pick("correlate", "correlateExcept")](team).label("s"),
    );
  const test = () =>
    make(
      () => number()[pick("eq", "ne", "lt", "le", "gt", "ge", "isDistinctFrom")](leaf()),
      () => leaf()[pick("isNull", "isNotNull")](),
      () => team.c.id[pick("in", "notIn")](Array.from({ length: pick(0, 1, 2, 3, 4, 5, 9) }, value)),
      () => team.c.name[pick("like", "ilike", "startsWith")](`a${value()}`),
    );
  const condition = () =>
    make(
      test,
      () => not(test()),
      () => pick(and, or)(test(), test()),
    );
  const item = () =>
    make(
      () => team,
      () => number().label(pick("a", "b")),
      () => leaf().as(pick(...TYPES)),
      () => cast(leaf(), pick(...TYPES)),
      condition,
    );
  const option = () =>
    make(
      () => pick(orm.defer, orm.undefer, orm.loadOnly)(pick(team.c.name, team.c.size)),
      () => pick(orm.joinedLoad, orm.selectInLoad, orm.subqueryLoad, orm.noLoad)(team.c.members),
      () => orm.joinedLoad(team.c.members.and(Member.c.age.gt(value())), { innerJoin: pick(false, true) }),
      () => orm.withExpression(team.c.size, number()),
      () => orm.withLoaderCriteria(Team, Team.c.size[pick("gt", "lt")](value())),
    );
  const clause = (query) =>
    make(
      () => query,
      () => query.filter(condition()),
      () => query.orderBy(number()[pick("asc", "desc")]()[pick("nullsFirst", "nullsLast")]()),
      () => query[pick("limit", "offset")](pick(0, 1, 2)),
      () => query[pick("join", "outerJoin")](team.c.members),
      () => query.groupBy(leaf()).having(test()),
      () => query[pick("distinct", "fromSelf")](),
      () => query[pick("union", "unionAll", "except")](query),
      () => query.withForUpdate(pick({}, { read: true }, { noWait: true }, { skipLocked: true })),
      () => query.params({ [pick("p", "q")]: value() }),
      () => query.options(option()),
      () => query.options(option(), option()),
    );
  const statement = outcomeOf(() => {
    const start = make(
      () => select(team),
      () => select(item()),
      () => select(item(), item()),
      () => select({ a: item() }),
    );
    return make(
      () => clause(clause(clause(start))),
      () => clause(start),
      () => orm.update(Team).set({ [pick("id", "size")]: make(value, () => Team.c.size.plus(value())) }),
      () =>
        orm
          .deleteFrom(Team)
          .filterBy({ [pick("id", "size")]: value() })
          .returning(pick(Team.c.id, Team.c.name)),
      () =>
        orm
          .insert(Member)
          .values({ id: value(), age: value() })
          .onConflictDoUpdate({ set: { [pick("age", "teamId")]: value() } }),
    );
  });
  return { node: statement.node, widths };
}

function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof orm.AlkahestError || error instanceof SyntaxError) return error.name;
    throw error;
  }
}

const decoding = (decode) => RAW_VALUES.map((raw) => outcomeOf(() => (decode ? inspect(decode(raw)) : raw)));

function reading(item) {
  if (!(item instanceof EntityPlan)) return [item.position, decoding(item.decode)];
  return [
    item.base.slots.map((slot) => [slot.attribute.key, reading(slot)]),
    item.joined.map(({ relationship, plan }) => [relationship.key, reading(plan)]),
    item.later.map(({ relationship, strategy }) => [relationship.key, strategy]),
  ];
}

/** All that the cache would serve to a statement with these binds, had `node` been compiled first. */
function served(node, flavor, binds, asLoad) {
  return outcomeOf(() => {
    const own = statementKey(node).binds;
    const plan = asLoad ? planSelect(node, flavor, own) : undefined;
    const compiled = plan?.compiled ?? compileStatement(node, flavor, own);
    const { sql: text, writes, locks, noWait, shaped, warnings, fields, decoders } = compiled;
    return {
      ...{ text, writes, locks, noWait, shaped, warnings },
      parameters: outcomeOf(() => compiled.parameters(binds)),
      names: (plan?.fields ?? fields).map(({ name }) => name),
      values: plan ? plan.items.map(reading) : decoders.map(decoding),
    };
  });
}

describe("a statement's cache key", () => {
  const choices = fc.noBias(fc.array(fc.nat(5039), { minLength: 60, maxLength: 60 }));
  const flavors = [sqliteDialect, postgresqlDialect, mysqlDialect].map(({ flavor }) => flavor);
  const settings = { seed: 12, numRuns: process.env.ALKAHEST_FULL_SIZE ? 3000 : 50, endOnFailure: true };

  it("is equal only where the SQL, the parameters and the decoding are", () => {
    const firstWithKey = new Map();
    let hits = 0;
    const check = (node, flavor) => {
      const { key, binds } = statementKey(node);
      const first = firstWithKey.get(key);
      if (first === undefined) return void firstWithKey.set(key, node);
      hits++;
      for (const asLoad of node.kind === "select" ? [false, true] : [false])
        assert.deepEqual(served(first, flavor, binds, asLoad), served(node, flavor, binds, asLoad));
    };
    const property = fc.property(choices, fc.constantFrom(...flavors), (chosen, flavor) => {
      const { widths } = build(chosen, 0);
      const twins = widths.flatMap((width, at) =>
        Array.from({ length: width - 1 }, (_, by) => chosen.with(at, chosen[at] + by + 1)),
      );
      for (const [salt, each] of [chosen, chosen, ...twins].entries()) {
        const { node } = build(each, 100 * salt);
        if (node !== undefined) check(node, flavor);
      }
    });
    fc.assert(property, settings);
    assert.ok(hits > settings.numRuns, `Only ${hits} statements met an earlier key.`);
  });

  it("is equal for statements that differ only in their values", () => {
    const property = fc.property(choices, (chosen) => {
      const [one, other] = [1, 500].map((salt) => build(chosen, salt).node);
      if (one !== undefined) assert.equal(statementKey(one).key, statementKey(other).key);
    });
    fc.assert(property, settings);
  });
});
