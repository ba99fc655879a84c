// Runs `up`, and is killed just before or just after its nth statement that changes anything.
import { createEngine } from "../../reference-impl/index.js";
import { up } from "../../reference-impl/migrate.js";
import { migrations } from "./many-steps.test-helpers.js";

const [url, point] = process.argv.slice(2);
const engine = createEngine(url, { connectTimeout: 120_000 });
let passed = 0;
const pass = ({ sql }) => {
  if (!/^\s*(select|show|with|set|pragma)\b/i.test(sql) && ++passed === Number(point))
    process.kill(process.pid, "SIGKILL");
};
engine.on("beforeExecute", pass);
engine.on("afterExecute", pass);
console.log((await up(engine, { migrations })).migrations.join());
await engine.dispose();
