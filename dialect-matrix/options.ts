import type { ScenarioReport, TargetReport } from "./report.js";

/** What has just happened in a run. `target` is the name under which it will be reported. */
export type CheckEvent =
  | { readonly kind: "started"; readonly target: string; readonly description: string; readonly total: number }
  | { readonly kind: "scenario"; readonly target: string; readonly scenario: ScenarioReport }
  /** A line that an adapter or a driver printed. */
  | { readonly kind: "output"; readonly target: string; readonly text: string }
  | { readonly kind: "finished"; readonly target: string; readonly report: TargetReport };

/** The flags of `alkahest check`. With none, the whole specification runs on SQLite. */
export interface CheckOptions {
  /** Any of sqlite, postgresql, mysql and mariadb, or "all" for all that can be had. */
  readonly db?: string | readonly string[];
  /** The server to use for the database that its scheme names. The run makes its own database there. */
  readonly url?: string | readonly string[];
  /** A module whose default export is a `Dialect`: a path from the working directory, a file URL or a package. */
  readonly adapter?: string | URL;
  /** A Cucumber tag expression, such as `@adapter and not @requires:server`. */
  readonly tags?: string;
  /** Only scenarios whose names match this regular expression. */
  readonly name?: string;
  /** Only these folders, files or `file:line`s, such as `features/engine`. */
  readonly paths?: readonly string[];
  /** "defined" (the default), "random" or "random:SEED". Scenarios tagged `@adapter` come first in any order. */
  readonly order?: string;
  /** Starts each server with awkward defaults, such as latin1, ANSI mode and another time zone. It takes no `url`. */
  readonly hostile?: boolean;
  /** Stops a target at its first failure. */
  readonly failFast?: boolean;
  /** Milliseconds allowed for one step. The default is 30,000. */
  readonly timeout?: number;
  /** A folder for report.json, junit.xml, report.md and report.html. */
  readonly report?: string;
  /** Stops the run, which cleans up and then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Follows the run. Nothing is printed otherwise. */
  readonly onEvent?: (event: CheckEvent) => void;
}
