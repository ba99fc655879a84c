import assert from "node:assert/strict";
import {
  CommitOutcomeUnknownError,
  insert,
  Registry,
  select,
  Session,
  StaleDataError,
  t,
  type Engine,
  type RetryPolicy,
} from "../../reference-impl/index.js";

const ACCOUNTS = 50;
const OPENING_BALANCE = 1000;

export const STRATEGIES = ["locks", "versions", "serializable"] as const;
export type Strategy = (typeof STRATEGIES)[number];

export interface Tally {
  transfers: number;
  retries: number;
  /** The transfers whose commit got no answer, which are not made again. */
  readonly unknown: Set<number>;
}

/** For a run in which servers fail. */
export interface Upheaval {
  readonly retry: RetryPolicy;
  /** Awaited before each transfer, with its number. */
  before(id: number): unknown;
}

/** Accounts, and a record of each transfer between them. Only "versions" has a version column to protect it. */
export function openBank(strategy: Strategy) {
  const registry = new Registry();
  const version = strategy === "versions" ? t.integer().version() : t.integer().default(0);
  class Account extends registry.model(`${strategy}_accounts`, {
    id: t.integer().primaryKey(),
    balance: t.integer(),
    version,
  }) {}
  class Transfer extends registry.model(`${strategy}_transfers`, {
    id: t.integer().primaryKey(),
    payer: t.integer(),
    payee: t.integer(),
    amount: t.integer(),
  }) {}

  /** The new balances are computed here, not in SQL, so a lost update would show. */
  async function transfer(engine: Engine, id: number, tally: Tally, policy?: RetryPolicy): Promise<void> {
    const mixed = Math.imul(id + 1, 0x9e3779b1) >>> 8;
    const [payer, amount] = [mixed % ACCOUNTS, 1 + (id % 97)];
    const payee = (payer + 1 + (Math.floor(mixed / ACCOUNTS) % (ACCOUNTS - 1))) % ACCOUNTS;
    await using session = new Session(engine);
    let tries = 0;
    const work = async (): Promise<void> => {
      if (tries++ > 0) tally.retries++;
      const both = session
        .query(Account)
        .filter(Account.c.id.in([payer, payee]))
        .orderBy(Account.c.id);
      const accounts = await (strategy === "locks" ? both.withForUpdate() : both).all();
      accounts.find((account) => account.id === payer)!.balance -= amount;
      accounts.find((account) => account.id === payee)!.balance += amount;
      session.add(new Transfer({ id, payer, payee, amount }));
    };
    const retry = { retries: 100, ...policy };
    // On one server, locks that are taken in one order need no retry.
    if (strategy === "locks") await session.transaction(work, { retry: policy });
    else if (strategy === "serializable") await session.transaction(work, { isolationLevel: "serializable", retry });
    else await session.transaction(work, { retry: { ...retry, when: (error) => error instanceof StaleDataError } });
    tally.transfers++;
  }

  return {
    async create(engine: Engine): Promise<void> {
      await registry.createAll(engine);
      const rows = Array.from({ length: ACCOUNTS }, (_, id) => ({ id, balance: OPENING_BALANCE }));
      await engine.execute(insert(Account.table), rows);
    },

    /** Makes the transfers numbered from `first` on, in 64 concurrent tasks. */
    async run(engine: Engine, first: number, count: number, upheaval?: Upheaval): Promise<Tally> {
      const tally = { transfers: 0, retries: 0, unknown: new Set<number>() };
      let next = first;
      const task = async (): Promise<void> => {
        while (next < first + count) {
          const id = next++;
          await upheaval?.before(id);
          await transfer(engine, id, tally, upheaval?.retry).catch((error: unknown) => {
            if (upheaval === undefined || !(error instanceof CommitOutcomeUnknownError)) throw error;
            tally.unknown.add(id);
          });
        }
      };
      const outcomes = await Promise.allSettled(Array.from({ length: 64 }, task));
      for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
      return tally;
    },

    /**
     * Each acknowledged transfer happened once, and each balance is what the transfers make it. So the total is
     * conserved too. Gives the number of the `unknown` ones that were saved.
     */
    async audit(engine: Engine, count: number, unknown: ReadonlySet<number> = new Set()): Promise<number> {
      const { c } = Transfer;
      const transfers = (await engine.execute(select(c.id, c.payer, c.payee, c.amount))).all();
      const acknowledged = transfers.filter(({ id }) => !unknown.has(id)).length;
      assert.equal(acknowledged, count - unknown.size);
      const expected = new Array<number>(ACCOUNTS).fill(OPENING_BALANCE);
      for (const { payer, payee, amount } of transfers) {
        expected[payer] -= amount;
        expected[payee] += amount;
      }
      assert.deepEqual(
        (await engine.execute(select(Account.c.balance).orderBy(Account.c.id))).scalars().all(),
        expected,
      );
      return transfers.length - acknowledged;
    },
  };
}
