// A Cucumber plugin. It puts the adapter's scenarios first, and tells the runner of each scenario as it goes.
import { basename, dirname, resolve } from "node:path";
import type { IFilterablePickle, Plugin } from "@cucumber/cucumber/api";
import type * as messages from "@cucumber/messages";
import { PACKAGE_ROOT } from "../package-root.js";
import type { Outcome, ScenarioReport, StatementReport, StepReport } from "../report.js";
import { tell } from "./protocol.js";

const SQL_ATTACHMENT = "application/vnd.alkahest.sql+json";
const BLAME_ATTACHMENT = "application/vnd.alkahest.blamed-step";
const LONGEST_ERROR = 20_000;
const FAULTS: Readonly<Record<string, string>> = {
  UNDEFINED: "No step definition matches this step. See docs/steps.md.",
  PENDING: "This step is pending.",
};

function tableText({ rows }: messages.PickleTable): string {
  const widths = rows[0].cells.map((_, at) => Math.max(...rows.map(({ cells }) => cells[at].value.length)));
  return rows
    .map(({ cells }) => `| ${cells.map(({ value }, at) => value.padEnd(widths[at])).join(" | ")} |`)
    .join("\n");
}

function describe({ pickle, gherkinDocument: { feature } }: IFilterablePickle): ScenarioReport {
  const parts = feature!.children.flatMap((child) => child.rule?.children ?? [child]);
  const written = parts.flatMap(({ scenario, background }) => (scenario ?? background)?.steps ?? []);
  const [scenarioId, rowId] = pickle.astNodeIds;
  const scenario = parts.find((part) => part.scenario?.id === scenarioId)!.scenario!;
  const row = scenario.examples.flatMap(({ tableBody }) => tableBody).find(({ id }) => id === rowId);
  const inPackage = /^features[\\/](?:([^\\/]+)[\\/])?/.exec(pickle.uri);
  const file = inPackage ? pickle.uri.replaceAll("\\", "/") : resolve(PACKAGE_ROOT, pickle.uri);
  return {
    name: pickle.name,
    example: pickle.name === scenario.name ? row?.cells.map(({ value }) => value).join(" | ") : undefined,
    feature: feature!.name,
    area: inPackage?.[1] ?? basename(dirname(file)),
    location: `${file}:${(row ?? scenario).location.line}`,
    tags: pickle.tags.map(({ name }) => name),
    status: "failed",
    milliseconds: 0,
    steps: pickle.steps.map(({ astNodeIds, text, argument }) => ({
      text: `${written.find(({ id }) => id === astNodeIds[0])?.keyword ?? ""}${text}`,
      argument: argument?.docString?.content ?? (argument?.dataTable && tableText(argument.dataTable)),
      status: "skipped",
    })),
    sql: [],
  };
}

/** The frames of the suite itself say nothing to the reader. Those of an adapter or a driver do. */
function explain({ status, message, exception }: messages.TestStepResult): string {
  const lines = (message ?? exception?.message ?? FAULTS[status] ?? status).replace(/^Error: /, "").split("\n");
  const noise = /^\s+at .*(?:[\\/](?:steps|@cucumber|reference-impl)[\\/]|[\\/]cucumber\.cjs:|node:|<anonymous>)/;
  return lines
    .filter((line) => !noise.test(line))
    .join("\n")
    .trimEnd()
    .slice(0, LONGEST_ERROR);
}

class RunningScenario {
  readonly #start = performance.now();
  readonly #planned: ScenarioReport;
  readonly #steps: StepReport[];
  readonly #errors: string[] = [];
  #skipped = false;
  #timedOut = false;
  sql: StatementReport[] = [];

  constructor(
    private readonly source: IFilterablePickle,
    private readonly testCase: messages.TestCase,
  ) {
    this.#planned = describe(source);
    this.#steps = [...this.#planned.steps];
    tell({ kind: "began", scenario: this.#planned });
  }

  stepFinished({ testStepId, testStepResult: result }: messages.TestStepFinished): void {
    const word: string = result.status;
    const status: Outcome = word === "PASSED" ? "passed" : word === "SKIPPED" ? "skipped" : "failed";
    if (status === "failed") this.#errors.push(explain(result));
    this.#skipped ||= status === "skipped";
    this.#timedOut ||= status === "failed" && /function timed out/.test(result.message ?? "");
    const { pickleStepId } = this.testCase.testSteps.find(({ id }) => id === testStepId)!;
    const at = this.source.pickle.steps.findIndex(({ id }) => id === pickleStepId);
    if (at < 0) return;
    this.#steps[at] = { ...this.#steps[at], status };
    tell({ kind: "stepped", stepsDone: at + 1 });
  }

  /** Tables are built when a later step first needs them, so Cucumber takes that one for the failure. */
  blame(position: number): void {
    for (const [at, step] of this.#steps.entries())
      if (at >= position) this.#steps[at] = { ...step, status: at === position ? "failed" : "skipped" };
  }

  finish(): void {
    const error = this.#errors
      .join("\n")
      .replace(/function timed out.*?(\d+) milliseconds/g, "No answer within $1 ms.");
    const scenario: ScenarioReport = {
      ...this.#planned,
      status: this.#errors.length > 0 ? "failed" : this.#skipped ? "skipped" : "passed",
      milliseconds: Math.round(performance.now() - this.#start),
      steps: this.#steps,
      sql: this.sql,
      error: error || undefined,
    };
    tell({ kind: "ended", scenario, timedOut: this.#timedOut });
  }
}

const isAdapterScenario = ({ pickle }: IFilterablePickle): boolean =>
  pickle.tags.some(({ name }) => name === "@adapter");

const collector: Plugin = {
  type: "plugin",
  coordinator({ on, transform }) {
    const pickles = new Map<string, IFilterablePickle>();
    const testCases = new Map<string, messages.TestCase>();
    let running: RunningScenario | undefined;

    transform("pickles:order", (ordered) => {
      for (const source of ordered) pickles.set(source.pickle.id, source);
      return [...ordered.filter(isAdapterScenario), ...ordered.filter((source) => !isAdapterScenario(source))];
    });

    on("message", ({ testCase, testCaseStarted, testStepFinished, attachment, testCaseFinished }) => {
      if (testCase) testCases.set(testCase.id, testCase);
      if (testCaseStarted) {
        const started = testCases.get(testCaseStarted.testCaseId)!;
        running = new RunningScenario(pickles.get(started.pickleId)!, started);
      }
      if (testStepFinished) running?.stepFinished(testStepFinished);
      if (running && attachment?.mediaType === SQL_ATTACHMENT) {
        running.sql = JSON.parse(attachment.body) as StatementReport[];
      }
      if (attachment?.mediaType === BLAME_ATTACHMENT) running?.blame(Number(attachment.body));
      if (testCaseFinished) running?.finish();
    });
  },
};

export default collector;
