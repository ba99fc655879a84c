// The pending steps as a script, for a review or for a person who runs it by hand.
import type { LiveDatabase } from "../../engine/migration-contract.js";
import { MigrationError } from "../errors.js";
import type { Step } from "../plan/planner.js";
import type { Database } from "./database.js";
import type { Ledger } from "./ledger.js";
import type { Job } from "./runner.js";

/** A body with semicolons in it needs another ending where the client does not know the database's quoting of bodies. */
function ended(sql: string, needsDelimiter: boolean): string {
  const text = sql.trim().replace(/;$/, "");
  if (needsDelimiter && /\bbegin\b[^]*;/i.test(text)) return `DELIMITER $$\n${text}\n$$\nDELIMITER ;`;
  return /--.*$/.test(text) ? `${text}\n;` : `${text};`;
}

const comment = (text: string): string => `-- ${text.replace(/[\r\n]+/g, " ")}`;

export async function scriptOf(database: Database, ledger: Ledger, jobs: readonly Job[]): Promise<string> {
  if (jobs.length === 0) return "";
  const { flavor, capabilities } = database.connection;
  const line = (sql: string): string => ended(sql, flavor.quoting?.hashComments === true);
  const lines = (await ledger.exists()) ? [] : [line(ledger.definition), ""];
  // The database can be asked about a table only while no earlier step of the script has changed it.
  const changed = new Set<string>();
  const statementsOf = async (step: Step): Promise<string[]> => {
    if (step.isProbe) return [];
    if (step.data) return ["-- A data step: its code runs only under migrate up, so this script is not complete."];
    const names = step.tables?.map(({ fullName }) => fullName) ?? [];
    const isFresh = !names.some((name) => changed.has(name));
    for (const name of names) changed.add(name);
    if (step.resolve === undefined) return step.sql.map(line);
    try {
      return (await step.resolve(isFresh ? database : lenient(database))).map(line);
    } catch (error) {
      if (!(error instanceof MigrationError)) throw error;
      const reason = isFresh
        ? error.message
        : "When it runs, up looks for the names that the server gave, and for what was made by hand.";
      return [comment(reason), ...step.sql.map(line)];
    }
  };
  for (const { entry, steps, recorded } of jobs) {
    const off = steps.some(({ withoutForeignKeys }) => withoutForeignKeys) ? database.dialect.foreignKeys : undefined;
    lines.push(comment(entry.name), ...(off ? [line(off.sql.off)] : []));
    let isOpen = false;
    const keepOpen = (wanted: boolean): void => {
      if (isOpen !== wanted) lines.push(wanted ? "BEGIN;" : "COMMIT;");
      isOpen = wanted;
    };
    for (const step of steps) {
      keepOpen(capabilities.transactionalDdl && !step.alone);
      for (const { sql, subject, problem } of step.checks ?? [])
        if (sql !== undefined) lines.push(comment(`This must give 0, or ${subject} ${problem}:`), comment(`${sql};`));
      lines.push(...(await statementsOf(step)));
    }
    if (off) lines.push(line(off.sql.check));
    lines.push(
      line(
        new flavor.Compiler(flavor, { literalBinds: true }).statement(
          ledger.statement(entry, recorded === undefined).node,
        ),
      ),
    );
    keepOpen(false);
    lines.push(...(off ? [line(off.sql.on)] : []), "");
  }
  return lines.join("\n");
}

/** For a table that the script has changed by then: only the names of its constraints can still be looked up. */
function lenient(database: Database): LiveDatabase {
  const unknowable = (): never => database.refuse("The table is not yet as the step will find it.");
  return {
    query: unknowable,
    unknownParts: unknowable,
    refuse: unknowable,
    nameOf: async (table, constraint) => (await database.nameOf(table, constraint)) ?? unknowable(),
  };
}
