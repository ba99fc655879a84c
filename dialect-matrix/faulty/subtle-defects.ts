// Defects that show only in one kind of statement, on one connection, or in one clause or fact of a table.
import type * as kit from "../../reference-impl/adapter.js";
import * as spoil from "./spoil.js";
import type { Defect } from "./spoil.js";

const without = (clause: RegExp, instead = ""): spoil.Spoiler => spoil.text((sql) => sql.replace(clause, instead));

const STATEMENTS: Record<string, Defect> = {
  "only a statement that begins with SELECT gives rows": {
    spoiler: spoil.results(({ rows }, sql) => ({ rows: /^\s*select|returning/i.test(sql) ? rows : [] })),
    caughtBy: /gives its rows when it begins with/,
  },
  "a write is known by its first letters": {
    spoiler: spoil.results(({ rowCount }, sql) => ({ rowCount: /^(INSERT|UPDATE|DELETE)/i.test(sql) ? rowCount : 0 })),
    caughtBy: /gives its row count and no rows/,
  },
  "column names are remembered by the statement's text": {
    spoiler: spoil.statements((execute) => {
      const known = new Map<string, readonly string[]>();
      return async (sql, values) => {
        const result = await execute(sql, values);
        return { ...result, columns: known.get(sql) ?? known.set(sql, result.columns).get(sql)! };
      };
    }),
    caughtBy: /new columns after DDL/,
  },
  "statements are cached without regard to case": {
    spoiler: spoil.statements((execute) => {
      const known = new Map<string, string>();
      const first = (sql: string): string => known.get(sql.toLowerCase()) ?? (known.set(sql.toLowerCase(), sql) && sql);
      return (sql, values) => execute(first(sql), values);
    }),
    caughtBy: /differ only inside a string/,
  },
  "a result ends after its first chunk": {
    spoiler: spoil.results(({ rows }) => ({ rows: rows.slice(0, 10_000) })),
    caughtBy: /many rows is not cut short/,
  },
  "the row count takes in cascades and triggers": {
    spoiler: spoil.statements((execute) => async (sql, values) => {
      const total = async (): Promise<number> => Number((await execute("SELECT total_changes()", [])).rows[0][0]);
      const [before, result] = [await total(), await execute(sql, values)];
      return { ...result, rowCount: (await total()) - before };
    }),
    caughtBy: /row count leaves out what they reach/,
  },
};

const CONNECTIONS: Record<string, Defect> = {
  "only an engine's first connection enforces foreign keys": {
    spoiler: (good) => ({
      ...good,
      createDriver(url, options) {
        const drivers = [url, url.with({ query: { foreign_keys: "off" } })].map((one) =>
          good.createDriver(one, options),
        );
        let opened = 0;
        return {
          connect: () => drivers[Math.min(opened++, 1)].connect(),
          dispose: async () => void (await Promise.all(drivers.map(async (driver) => driver.dispose?.()))),
        };
      },
    }),
    caughtBy: /later connection of a pool/,
  },
  "a transaction that the database rolled back passes for open": {
    spoiler: spoil.connections((inner) => {
      let open = false;
      const end = (how: "commit" | "rollback") => async (): Promise<void> => {
        open = false;
        if (inner.inTransaction!()) await inner[how]();
      };
      const begin: kit.DriverConnection["begin"] = (options) => ((open = true), inner.begin(options));
      return { begin, commit: end("commit"), rollback: end("rollback"), inTransaction: () => open };
    }),
    caughtBy: /kept whole or lost whole/,
  },
  "a COMMIT that fails passes for success on a deferred key": {
    spoiler: spoil.connections((inner) => ({ commit: () => (async () => inner.commit())().catch(() => undefined) })),
    caughtBy: /deferred foreign key is checked by COMMIT/,
  },
  "a closed connection passes for alive": {
    spoiler: spoil.connections(() => ({ alive: true })),
    caughtBy: /closed is not alive/,
  },
  "serializable is only repeatable read": {
    spoiler: spoil.connections((inner) => ({
      begin: ({ isolationLevel: level, readOnly }) =>
        inner.begin({ isolationLevel: level === "serializable" ? "repeatable read" : level, readOnly }),
    })),
    caughtBy: /two serializable transactions/,
    on: "postgresql",
  },
  "an error names the wrong column": {
    spoiler: spoil.diagnoses(() => ({ columnsIn: (table) => table.primaryKey })),
    caughtBy: /says where .* was broken/,
  },
};

const DDL: Record<string, Defect> = {
  "a unique index is a plain one": { spoiler: without(/(?<=CREATE )UNIQUE /), caughtBy: /under a unique index/ },
  "a unique constraint has only its first column": {
    spoiler: without(/(?<=UNIQUE \("\w+"), "\w+"/),
    caughtBy: /share one part of a unique pair/,
  },
  "an index's condition is left out": {
    spoiler: without(/(?<=^CREATE UNIQUE INDEX .*) WHERE .*/),
    caughtBy: /partial unique index/,
  },
  "a column with a default takes null": {
    spoiler: without(/(?<=DEFAULT \d+) NOT NULL/),
    caughtBy: /required column that has a default/,
  },
  "ON UPDATE is left out": { spoiler: without(/ ON UPDATE (CASCADE|SET NULL)/), caughtBy: /follows ON UPDATE/ },
  "SET NULL is written as CASCADE": {
    spoiler: without(/(?<=ON DELETE )SET NULL/, "CASCADE"),
    caughtBy: /follows ON UPDATE/,
  },
  "a default of zero is left out": { spoiler: without(/ DEFAULT 0\b/), caughtBy: /server default of every type/ },
  "a sequence does not cycle": { spoiler: without(/ CYCLE$/), caughtBy: /its cycle/, on: "postgresql" },
};

const FLAVOR: Record<string, Defect> = {
  "DISTINCT in an aggregate is left out": { spoiler: without(/(?<=\()DISTINCT /g), caughtBy: /distinct values/ },
  "an upsert's condition is left out": {
    spoiler: without(/(?<=DO UPDATE SET .*) WHERE .*/),
    caughtBy: /upsert changes a row only where/,
  },
  "LIKE is said to be exact": {
    spoiler: spoil.flavor(({ valueRules }) => ({ valueRules: { ...valueRules, like: "exact" } })),
    caughtBy: /its rule for like/,
  },
  "null is said to sort last": {
    spoiler: spoil.flavor(({ valueRules }) => ({ valueRules: { ...valueRules, nullOrder: "highest" } })),
    caughtBy: /its rule for nullOrder/,
  },
  "decimals are said to be exact to 30 digits": {
    spoiler: spoil.flavor(({ valueRules }) => ({ valueRules: { ...valueRules, decimalDigits: 30 } })),
    caughtBy: /as many digits as the flavor states/,
  },
  "a backslash is said to escape": {
    spoiler: spoil.flavor(({ quoting }) => ({ quoting: { ...quoting, backslashEscapes: true } })),
    caughtBy: /each kind of quoting/,
  },
};

const eachColumn = (change: Partial<kit.ColumnDescription>): spoil.Spoiler =>
  spoil.introspection(({ columns }) => ({ columns: columns.map((column) => ({ ...column, ...change })) }));

const REFLECTION: Record<string, Defect> = {
  "reflection finds no defaults": { spoiler: eachColumn({ default: undefined }), caughtBy: /each default as SQL/ },
  "reflection finds no generated key": {
    spoiler: eachColumn({ identity: undefined }),
    caughtBy: /numbers or computes/,
  },
  "reflection takes every index for a plain one": {
    spoiler: spoil.introspection(({ indexes }) => ({ indexes: indexes.map((one) => ({ ...one, unique: false })) })),
    caughtBy: /each index with its columns/,
  },
  "reflection swaps a foreign key's rules": {
    spoiler: spoil.introspection(({ foreignKeys }) => ({
      foreignKeys: foreignKeys.map((key) => ({ ...key, onDelete: key.onUpdate, onUpdate: key.onDelete })),
    })),
    caughtBy: /rule on delete from its rule on update/,
  },
  "reflection sorts the columns of a unique constraint": {
    spoiler: spoil.introspection(({ uniqueConstraints }) => ({
      uniqueConstraints: uniqueConstraints.map((key) => ({ ...key, columns: key.columns.toSorted() })),
    })),
    caughtBy: /each unique constraint/,
  },
  "reflection finds only a table's first check": {
    spoiler: spoil.introspection(({ checkConstraints }) => ({ checkConstraints: checkConstraints.slice(0, 1) })),
    caughtBy: /gives each check/,
  },
  "reflection takes names for case-sensitive": {
    spoiler: (good) => ({
      ...good,
      introspector: {
        ...good.introspector,
        naming: async (query) => ({ ...(await good.introspector.naming(query)), ignoresCase: false }),
      },
    }),
    caughtBy: /whether the case of a table's name counts/,
  },
};

export const SUBTLE_DEFECTS: Readonly<Record<string, Defect>> = {
  ...{ ...STATEMENTS, ...CONNECTIONS, ...DDL },
  ...{ ...FLAVOR, ...REFLECTION },
};
