import * as spoil from "./spoil.js";
import type { Defect } from "./spoil.js";
import { SUBTLE_DEFECTS } from "./subtle-defects.js";

const shifted = (date: unknown, sign: number): Date =>
  new Date((date as Date).getTime() + sign * (date as Date).getTimezoneOffset() * 60_000);

const TRANSACTIONS: Record<string, Defect> = {
  "rollback does nothing, since nothing was begun": {
    spoiler: spoil.connections(() => ({ begin() {}, commit() {}, rollback() {}, inTransaction: undefined })),
    caughtBy: /^Rollback undoes an? /,
  },
  "savepoints do nothing": {
    spoiler: spoil.text((sql) => (/^(SAVEPOINT|RELEASE|ROLLBACK TO)/.test(sql) ? "SELECT 1" : sql)),
    caughtBy: /nested savepoints/,
  },
  "every savepoint has the same name": {
    spoiler: spoil.text((sql) => sql.replace(/^((?:RELEASE |ROLLBACK TO )?SAVEPOINT) .*/, "$1 only_one")),
    caughtBy: /nested savepoints/,
  },
  "a failed COMMIT passes for success": {
    spoiler: spoil.connections((inner) => ({ commit: () => Promise.resolve(inner.commit()).catch(() => undefined) })),
    caughtBy: /COMMIT that the database turned into a rollback/,
    on: "postgresql",
  },
  "the isolation level is ignored": {
    spoiler: spoil.connections((inner) => ({ begin: ({ readOnly }) => inner.begin({ readOnly }) })),
    caughtBy: /isolation level/i,
    on: "postgresql",
  },
  "the isolation level stays on the connection": {
    spoiler: spoil.connections((inner) => {
      let kept = {};
      return { begin: (options) => inner.begin({ ...options, ...(kept = options.isolationLevel ? options : kept) }) };
    }),
    caughtBy: /isolation level does not leak/,
    on: "postgresql",
  },
  "a read-only transaction can write": {
    spoiler: spoil.connections((inner) => ({ begin: (options) => inner.begin({ ...options, readOnly: false }) })),
    caughtBy: /read-only/i,
  },
  "FOR UPDATE is left out": {
    spoiler: spoil.text((sql) => sql.replace(/ FOR UPDATE.*/, "")),
    caughtBy: /row that is locked/,
    on: "postgresql",
  },
  "transactional DDL is claimed falsely": {
    spoiler: spoil.claims("transactionalDdl"),
    caughtBy: /^Rollback undoes DDL/,
    on: "mariadb",
  },
};

const WRITES: Record<string, Defect> = {
  "the row count is of changed rows, not matched ones": {
    spoiler: spoil.statements((execute, inner) => async (sql, values) => {
      const table = /^UPDATE (\S+)/.exec(sql)?.[1];
      if (table === undefined) return execute(sql, values);
      const contents = async () => (await inner.execute(`SELECT * FROM ${table}`, [])).rows.map(String);
      const [before, result, after] = [await contents(), await execute(sql, values), await contents()];
      return { ...result, rowCount: after.filter((row) => !before.includes(row)).length };
    }),
    caughtBy: /^The row count of/,
  },
  "a row count of zero gives way to the one before": {
    spoiler: spoil.statements((execute) => {
      let last = 0;
      return async (sql, values) => {
        const result = await execute(sql, values);
        return { ...result, rowCount: (last = result.rowCount || last) };
      };
    }),
    caughtBy: /row count is not left over/,
  },
  "a batch's generated keys come out of order": {
    spoiler: spoil.results(({ rows }, sql) => ({ rows: sql.startsWith("INSERT") ? rows.toReversed() : rows })),
    caughtBy: /keys of a batch/,
    on: "postgresql",
  },
  "a batch stops at its first error in silence": {
    spoiler: spoil.connections((inner) => ({
      async executeMany(sql, sets) {
        try {
          return await inner.executeMany!(sql, sets);
        } catch {
          return sets.map(() => ({ columns: [], rows: [], rowCount: 1 }));
        }
      },
    })),
    caughtBy: /middle of a batch/,
  },
  "an upsert is an INSERT OR IGNORE": {
    spoiler: spoil.text((sql) => sql.replace(/^INSERT(.*) ON CONFLICT.* DO NOTHING/, "INSERT OR IGNORE$1")),
    caughtBy: /upsert that does nothing/,
  },
  "UPDATE RETURNING is claimed falsely": {
    spoiler: spoil.claims("updateReturning"),
    caughtBy: /^UPDATE RETURNING/,
    on: "mariadb",
  },
  "the limit on parameters is overstated": {
    spoiler: spoil.flavor(({ limits }) => ({ limits: { ...limits, parameters: 65_535 } })),
    caughtBy: /limit on parameters that the flavor states/,
  },
};

const VALUES: Record<string, Defect> = {
  "big integers are rounded when read": {
    spoiler: spoil.cells((value) => (typeof value === "bigint" ? BigInt(Number(value)) : value)),
    caughtBy: /^Big integers/,
  },
  "timestamps are in local time, both ways": {
    spoiler: spoil.codec("timestamp", (good) => ({
      encode: (value) => good.encode(shifted(value, -1)),
      decode: (raw) => shifted(good.decode!(raw), 1),
    })),
    caughtBy: /written as UTC, not as the local time/,
  },
  "dates pass through a local Date": {
    spoiler: spoil.codec("date", () => ({ decode: (raw) => new Date(`${raw}T00:00`).toISOString().slice(0, 10) })),
    caughtBy: /date does not move by a day/,
  },
  "milliseconds are lost": {
    spoiler: spoil.codec("timestamp", (good) => ({ encode: (value) => String(good.encode(value)).slice(0, 19) })),
    caughtBy: /millisecond.* exactly/,
  },
  "decimals pass through a float": {
    spoiler: spoil.codec("decimal", (good) => ({ decode: (raw) => good.decode!(String(Number(raw))) })),
    caughtBy: /decimal.* exactly/i,
    on: "postgresql",
  },
  "floats have single precision": {
    spoiler: spoil.codec("float", () => ({ encode: (value) => Math.fround(value as number) })),
    caughtBy: /float.* exactly/i,
  },
  "empty text becomes null": {
    spoiler: spoil.parameters((value) => (value === "" ? null : value)),
    caughtBy: /empty (text|string).* exactly/i,
  },
  "characters beyond the basic plane become question marks": {
    spoiler: spoil.parameters((value) => (typeof value === "string" ? value.replace(/[^\0-\uffff]/gu, "?") : value)),
    caughtBy: /emoji.* exactly/i,
  },
  "bytes pass through UTF-8": {
    spoiler: spoil.codec("binary", () => ({
      encode: (value) => Buffer.from(Buffer.from(value as Uint8Array).toString()),
    })),
    caughtBy: /byte.* exactly/i,
  },
  "text is cut at a NUL": {
    spoiler: spoil.parameters((value) => (typeof value === "string" ? value.split("\0")[0] : value)),
    caughtBy: /with a NUL/,
  },
  "booleans are read as numbers": {
    spoiler: spoil.codec("boolean", () => ({ decode: Number })),
    caughtBy: /^(True|False|.*boolean).* exactly/i,
  },
};

const SQL_TEXT: Record<string, Defect> = {
  "a quote in an identifier is not escaped": {
    spoiler: spoil.flavor((good) => ({
      Compiler: class extends good.Compiler {
        override quote = (name: string): string => `"${name}"`;
      },
    })),
    caughtBy: /identifier with .*quote.* is quoted/,
  },
  "values are spliced into the SQL": {
    spoiler: spoil.statements((execute) => (sql, values) => {
      if (!values.every((value) => typeof value === "string" || typeof value === "number")) return execute(sql, values);
      const left = [...values];
      return execute(
        sql.replaceAll("?", () => (typeof left[0] === "string" ? `'${left.shift()}'` : `${left.shift()}`)),
        [],
      );
    }),
    caughtBy: /in a value is only text/,
  },
  "LIKE has no escape character": {
    spoiler: spoil.text((sql) => sql.replaceAll(/ ESCAPE '.'/g, "")),
    caughtBy: /^In LIKE/,
    on: "postgresql",
  },
  "NULLS FIRST and NULLS LAST are left out": {
    spoiler: spoil.text((sql) => sql.replaceAll(/ NULLS (FIRST|LAST)/g, "")),
    caughtBy: /^Null ordering/,
  },
  "an OFFSET with no LIMIT is written as the standard has it": {
    spoiler: spoil.text((sql) => sql.replace(" LIMIT -1", "")),
    caughtBy: /offset/i,
  },
  "rows pass through objects, so columns of one name collapse": {
    spoiler: spoil.results(({ columns, rows }) => ({
      rows: rows.map((row) => columns.map((name) => row[columns.lastIndexOf(name)])),
    })),
    caughtBy: /same name are read by position/,
  },
  "column names come from the first row": {
    spoiler: spoil.results(({ columns, rows }) => ({ columns: rows.length > 0 ? columns : [] })),
    caughtBy: /no rows still names its columns/,
  },
};

const ERRORS: Record<string, Defect> = {
  "a unique violation is not classified": {
    spoiler: spoil.mistakes("unique", "other"),
    caughtBy: /classified as UniqueViolationError/,
  },
  "a foreign key violation is taken for a unique one": {
    spoiler: spoil.mistakes("foreignKey", "unique"),
    caughtBy: /classified as ForeignKeyViolationError/,
  },
  "every unknown error is taken for a disconnect": {
    spoiler: spoil.mistakes("other", "disconnect"),
    caughtBy: /misclassified as a disconnect/,
  },
  "a deadlock is not classified": {
    spoiler: spoil.mistakes("deadlock", "other"),
    caughtBy: /deadlock/i,
    on: "postgresql",
  },
  "a disconnect goes unnoticed": {
    spoiler: (good) => spoil.mistakes("disconnect", "other")(spoil.connections(() => ({ alive: true }))(good)),
    caughtBy: /disconnect in a transaction/,
    on: "postgresql",
  },
  "the driver's message is shown with the value in it": {
    spoiler: spoil.diagnoses(() => ({ message: undefined })),
    caughtBy: /leak the bound value/,
    on: "mariadb",
  },
  "foreign keys are not enforced": {
    spoiler: (good) => ({
      ...good,
      createDriver: (url, options) => good.createDriver(url.with({ query: { foreign_keys: "off" } }), options),
    }),
    caughtBy: /classified as ForeignKeyViolationError/,
  },
};

const STREAMS: Record<string, Defect> = {
  "a stream drops its last, short chunk": {
    spoiler: spoil.reads((cursor) => async (count) => {
      const rows = await cursor.read(count);
      return rows.length < count ? [] : rows;
    }),
    caughtBy: /stream drops and repeats no row/,
  },
  "a stream's error looks like its end": {
    spoiler: spoil.reads((cursor) => async (count) => (async () => cursor.read(count))().catch(() => [])),
    caughtBy: /does not look like its end/,
  },
};

const REFLECTION: Record<string, Defect> = {
  "reflection gives a primary key in the order of the columns": {
    spoiler: spoil.introspection(({ columns, primaryKey: key }) => ({
      primaryKey: key && { columns: columns.map(({ name }) => name).filter((name) => key.columns.includes(name)) },
    })),
    caughtBy: /primary key in its own order/,
  },
  "reflection finds no foreign keys": {
    spoiler: spoil.introspection(() => ({ foreignKeys: [] })),
    caughtBy: /^Reflection finds a foreign key/,
  },
  "reflection takes every column for nullable": {
    spoiler: spoil.introspection(({ columns }) => ({
      columns: columns.map((column) => ({ ...column, nullable: true })),
    })),
    caughtBy: /^Reflection tells nullable/,
  },
};

export const DEFECTS: Readonly<Record<string, Defect>> = {
  ...{ ...TRANSACTIONS, ...WRITES, ...VALUES, ...SQL_TEXT },
  ...{ ...ERRORS, ...STREAMS, ...REFLECTION, ...SUBTLE_DEFECTS },
};
