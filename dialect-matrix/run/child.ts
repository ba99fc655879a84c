// The process in which one target runs. An adapter is only ever loaded here, where a hang or a crash can be ended.
import { relative } from "node:path";
import { Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { Dialect } from "../../reference-impl/adapter.js";
import { loadAdapter } from "../adapter-module.js";
import { DIALECTS, familyOf } from "../databases.js";
import { messageOf, NotRunError } from "../errors.js";
import { moduleUrl, PACKAGE_ROOT } from "../package-root.js";
import { createSandbox, removeSandbox } from "../sandbox.js";
import { tell, type Requests } from "./protocol.js";

let dialect: Dialect;

function setVariable(name: string, value: string | undefined): void {
  if (value === undefined) delete process.env[name];
  else process.env[name] = value;
}

// Set from inside, after tsx has chosen the lasting place of its cache.
for (const name of ["TMPDIR", "TEMP", "TMP"]) setVariable(name, process.env.ALKAHEST_RUN_FOLDER);

const requests: Requests = {
  exit: () => process.exit(),

  async load({ adapter, database }) {
    setVariable("ALKAHEST_ADAPTER", adapter);
    dialect = adapter === undefined ? DIALECTS[database!] : await loadAdapter(adapter);
    const { name, aliases = [], urlStyle = "server" } = dialect;
    return {
      name,
      schemes: [name, ...aliases].map((scheme) => scheme.split("+")[0]),
      urlStyle,
      family: familyOf(dialect),
    };
  },

  createSandbox: (plan) => createSandbox(dialect, plan),
  removeSandbox: (plan) => removeSandbox(dialect, plan),

  async run({ sources, sandbox }) {
    setVariable("ALKAHEST_SANDBOX_URL", sandbox.url);
    setVariable("ALKAHEST_SECOND_SCHEMA", sandbox.secondSchema);
    const { loadConfiguration, runCucumber } = await import("@cucumber/cucumber/api");
    const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
    // Without the user's environment, which could ask Cucumber to publish the results.
    const environment = { cwd: PACKAGE_ROOT, env: {}, stdout: nowhere, stderr: nowhere };
    const grouped = sources.order !== "defined" && sandbox.capabilities.server;
    const plugins = [...(grouped ? ["shared-tables"] : []), "collector"];
    const provided = {
      import: [relative(PACKAGE_ROOT, fileURLToPath(moduleUrl("steps/index")))],
      plugin: plugins.map((name) => moduleUrl(`dialect-matrix/run/${name}`).href),
      format: ["summary"],
      strict: true,
    };
    const { runConfiguration } = await loadConfiguration({ file: false, provided }, environment);
    await runCucumber({ ...runConfiguration, sources }, environment);
  },
};

process.on("message", ({ method, argument }: { method: keyof Requests; argument: never }) => {
  requests[method](argument).then(
    (value) => tell({ kind: "answer", value }),
    (error: unknown) => {
      if (error instanceof NotRunError) tell({ kind: "refusal", reason: error.message, remedy: error.remedy });
      else tell({ kind: "refusal", reason: messageOf((Object(error) as Error).cause ?? error) });
    },
  );
});
process.on("disconnect", () => process.exit());
tell({ kind: "answer" });
