import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { createEngine, parseUrl } from "../../reference-impl/index.js";
import { serverAccount } from "../../dialect-matrix/provisioners/programs.js";
import { findRecipe } from "../../dialect-matrix/provisioners/recipes.js";
import { startThrowawayServer, type ThrowawayOptions, type ThrowawayServer } from "../../dialect-matrix/testing.js";
import { ask } from "./servers.test-helpers.js";

/** Starts a PostgreSQL server that streams from `primary`, and has its roles. */
export async function startStandby(primary: ThrowawayServer, options: ThrowawayOptions = {}): Promise<ThrowawayServer> {
  const { password, port } = parseUrl(primary.url);
  const standby = await startThrowawayServer("postgresql", { ...options, password });
  try {
    const data = String(await ask(createEngine(standby.url, { pool: "null" }), "SHOW data_directory"));
    await standby.stop();
    rmSync(data, { recursive: true });
    const [initdb] = (await findRecipe("postgresql"))!.initialize({ folder: "", password: "" });
    const flags = ["--host=127.0.0.1", `--port=${port}`, "--username=postgres", `--pgdata=${data}`];
    await promisify(execFile)(
      join(dirname(initdb), "pg_basebackup"),
      [...flags, "--write-recovery-conf", "--checkpoint=fast", "--no-sync"],
      { ...serverAccount("postgres"), cwd: dirname(data), env: { PGPASSWORD: password } },
    );
    await standby.start();
    return standby;
  } catch (error) {
    await standby.close();
    throw error;
  }
}
