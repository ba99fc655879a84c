// The process in which scenarios run, with the mutants of its arguments on while the library loads.
import { Socket, type TcpSocketConnectOpts } from "node:net";
import type { Message, Order } from "./runner.js";

let active = new Set(process.argv.slice(2).map(Number));
const reached = new Set<number>();

const tell = (message: Message): unknown => process.send!(message);

function mutantIsActive(mutant: number): boolean {
  if (!active.has(mutant)) return false;
  // It is told of at once, since the process may not get to say anything else.
  if (!reached.has(mutant)) tell({ kind: "reached", mutant });
  reached.add(mutant);
  return true;
}

/** A mutant that loses a URL's host or port would find whichever server listens at the driver's default. */
function confineTo(url: string): void {
  const server = url.startsWith("sqlite") ? undefined : new URL(url);
  const { connect } = Socket.prototype;
  Socket.prototype.connect = function (this: Socket, ...given: unknown[]): Socket {
    const [first, second] = given.flat();
    const { host, port } = (typeof first === "object" ? first : { port: first, host: second }) as TcpSocketConnectOpts;
    if (server && host === server.hostname && String(port) === server.port) return connect.apply(this, given as never);
    return this.destroy(Object.assign(new Error("Only the run's own server is reached."), { code: "ECONNREFUSED" }));
  };
}

/** Time spent computing or waiting for an answer, which leaves out the wait for a core. */
function timeSpent(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000 + performance.eventLoopUtilization().idle;
}

async function report(work: () => Promise<"passed" | "skipped" | void>): Promise<void> {
  const began = timeSpent();
  const outcome = await work().then(
    (status) => ({ status: status ?? ("passed" as const) }),
    (error: unknown) => ({ status: "failed" as const, error: String(error).slice(0, 300) }),
  );
  tell({ kind: "ended", ...outcome, milliseconds: Math.ceil(timeSpent() - began), reached: [...reached].reverse() });
  reached.clear();
}

Object.assign(globalThis, { mutantIsActive });
confineTo(process.env.ALKAHEST_SANDBOX_URL!);
process.on("disconnect", () => process.exit());
await report(async () => {
  const play = await (await import("./player.js")).openPlayer();
  process.on("message", (order: Order) => {
    active = new Set(order.active);
    void report(() => play(order.scenario));
  });
});
