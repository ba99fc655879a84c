// The other process of the SQLite tests: node child.test-helpers.ts JOB URL [ARGUMENT…]
import { once } from "node:events";
import { createEngine, Session, text } from "../../reference-impl/index.js";
import { openBank, type Strategy } from "./bank.test-helpers.js";
import { addInvoice } from "./ledger.test-helpers.js";

const [job, url, ...rest] = process.argv.slice(2);
const engine = createEngine(url, { poolSize: 8 });
const tell = (message: unknown): Promise<unknown> => new Promise((resolve) => process.send!(message, resolve));
process.on("disconnect", () => process.exit());

if (job === "transfer") {
  await tell("ready");
  await once(process, "message");
  await tell(await openBank(rest[0] as Strategy).run(engine, Number(rest[1]), Number(rest[2])));
} else if (job === "write") {
  // With a tiny cache, uncommitted pages reach the file, and only the journal can take them back.
  engine.on("connect", (connection) => connection.execute("PRAGMA cache_size = 1", []));
  for (let n = 0; ; n++) {
    await using session = new Session(engine);
    await session.transaction(async () => {
      addInvoice(session, `${rest[0]} ${n}`, "x".repeat(200_000));
      await session.flush();
      if (n === Number(rest[1])) await tell("flushed").then(() => once(process, "message"));
    });
    await tell(n);
  }
} else if (job === "hold") {
  await engine.transaction(async (connection) => {
    await connection.execute(text("DELETE FROM entries WHERE id = 0"));
    await tell("holding");
    await once(process, "message");
  });
}
