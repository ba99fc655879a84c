import { AlkahestError } from "../sql/errors.js";
import { messageOf } from "./classify.js";
import type { Dialect, DriverConnection, DriverOptions, HostStatus } from "./contract.js";
import { ConnectError } from "./errors.js";
import { planHosts, type Role } from "./hosts/plan.js";
import { Rota, type Host } from "./hosts/rota.js";
import type { Observer } from "./observer.js";
import { allowRetry } from "./retry.js";
import type { DatabaseUrl } from "./url.js";
import { ignore, waitFor } from "./waiting.js";

/** Milliseconds by which a timer fires late only if the event loop was blocked. */
const LATE = 100;

/** A new connection, and where it leads. */
export interface Opened {
  readonly connection: DriverConnection;
  readonly host: Host;
}

/** Why a host gave no connection. */
class Refusal {
  constructor(
    readonly reason: string,
    readonly cause?: unknown,
  ) {}
}

/** Opens connections to the server of a URL, or to a fit one of its several, within a deadline for each. */
export class Connector {
  /** With the password masked. */
  readonly url: string;
  readonly dialect: Dialect;
  readonly observer: Observer;
  readonly #rota: Rota;
  readonly #role: Role | undefined;
  readonly #timeout: number;

  /** `writes` is false for a replica. */
  constructor(url: DatabaseUrl, dialect: Dialect, given: DriverOptions, observer: Observer, writes = true) {
    const { urls, options, role, spread } = planHosts(url, dialect, given, writes);
    this.url = url.toString();
    this.dialect = dialect;
    this.observer = observer;
    const hosts = urls.map((location) => ({
      location,
      url: urls.length === 1 ? this.url : location.toString(),
      driver: dialect.createDriver(location, options),
    }));
    this.#rota = new Rota(hosts, spread);
    this.#role = role;
    this.#timeout = options.connectTimeout;
  }

  /** Whether a new connection may reach a better server than the last one did. */
  get choosesHosts(): boolean {
    return this.#role !== undefined;
  }

  /** Whether a server that refuses writes is the wrong one. */
  get seeksWriter(): boolean {
    return this.#role?.writes === true;
  }

  isInUse(host: Host): boolean {
    return this.#rota.isInUse(host);
  }

  async open(): Promise<Opened> {
    const tell = (connection: DriverConnection): Promise<void> => this.observer.events.emitAsync("connect", connection);
    const chosen = this.#role === undefined ? undefined : await this.#choose(this.#role);
    const host = chosen?.host ?? this.#rota.hosts[0];
    const outcome = await this.#inTime((deadline) => chosen?.connection ?? host.driver.connect(deadline), tell);
    if (!(outcome instanceof Refusal)) return { connection: outcome.connection, host };
    const error = new ConnectError(`Could not connect to ${host.url}: ${outcome.reason}`, { cause: outcome.cause });
    // The host died while a listener was setting its connection up.
    if (chosen !== undefined && this.dialect.classifyError(outcome.cause).kind === "disconnect") allowRetry(error);
    throw error;
  }

  /** Whether the server still answers on a connection. */
  async ping(connection: DriverConnection): Promise<boolean> {
    const answer = (async () => connection.execute("SELECT 1", []))();
    if (!(await this.#endsInTime(answer))) return false;
    return answer.then(
      () => true,
      (error: unknown) => connection.alive && this.dialect.classifyError(error).kind !== "disconnect",
    );
  }

  async dispose(): Promise<void> {
    await Promise.all(this.#rota.hosts.map(async ({ driver }) => driver.dispose?.()));
  }

  async #choose(role: Role): Promise<Opened> {
    const rota = this.#rota;
    const refusals = new Map<Host, Refusal>();
    const newlyDown: Host[] = [];
    let best: Opened | undefined;
    try {
      for (const host of rota.order()) {
        // A host that is down is worth another wait only if nothing else can do the work.
        if (best !== undefined && !role.writes && rota.isResting(host)) break;
        const began = performance.now();
        const outcome = await this.#visit(host);
        if (outcome instanceof Refusal) {
          refusals.set(host, outcome);
          if (rota.failed(host, performance.now() - began)) newlyDown.push(host);
          continue;
        }
        rota.answered(host);
        const { connection, found } = outcome;
        const objection = found && role.objection(found);
        if (objection === undefined || (role.lenient && best === undefined)) {
          await close(best?.connection);
          best = { connection, host };
          if (objection === undefined) break;
        } else {
          refusals.set(host, new Refusal(`${objection}.`));
          await close(connection);
        }
      }
    } catch (error) {
      await close(best?.connection);
      throw error;
    }
    if (best === undefined) throw allowRetry(this.#noHost(refusals));
    rota.chose(best.host);
    for (const host of newlyDown) {
      const warning = `The host ${addressOf(host)} is passed over: ${refusals.get(host)!.reason}`;
      process.emitWarning(warning, { type: "AlkahestWarning", code: "HOST_DOWN" });
    }
    return best;
  }

  async #visit(host: Host): Promise<{ connection: DriverConnection; found: HostStatus | undefined } | Refusal> {
    const outcome = await this.#inTime(
      (deadline) => host.driver.connect(deadline),
      async (connection) => this.dialect.hostStatus?.(connection),
    );
    if (outcome instanceof Refusal || outcome.found?.unavailable === undefined) return outcome;
    await close(outcome.connection);
    return new Refusal(`${outcome.found.unavailable}.`);
  }

  #noHost(refusals: ReadonlyMap<Host, Refusal>): ConnectError {
    const { hosts } = this.#rota;
    const lines = hosts.map((host) => `\n  - ${addressOf(host)}: ${refusals.get(host)!.reason}`);
    const causes = hosts.flatMap((host) => refusals.get(host)!.cause ?? []);
    const cause = causes.length > 1 ? new AggregateError(causes) : causes[0];
    return new ConnectError(`Could not connect to ${this.url}: no host would do.${lines.join("")}`, { cause });
  }

  /** Opens a connection and does `first` with it, all within the deadline. Otherwise the connection is closed. */
  async #inTime<T>(
    connect: (deadline: AbortSignal) => DriverConnection | Promise<DriverConnection>,
    first: (connection: DriverConnection) => Promise<T>,
  ): Promise<{ connection: DriverConnection; found: T } | Refusal> {
    const deadline = new AbortController();
    let connection: DriverConnection | undefined;
    deadline.signal.addEventListener("abort", () => void close(connection));
    const opening = (async () => {
      try {
        connection = await connect(deadline.signal);
        deadline.signal.throwIfAborted();
        return { connection, found: await first(connection) };
      } catch (cause) {
        await close(connection);
        if (cause instanceof AlkahestError) throw cause;
        const { message } = this.dialect.classifyError(cause);
        return new Refusal(cause instanceof AggregateError || !message ? messageOf(cause) : message, cause);
      }
    })();
    if (await this.#endsInTime(opening)) return opening;
    deadline.abort();
    return new Refusal(`no answer in ${this.#timeout} ms (connectTimeout).`);
  }

  /** A deadline that passed while the event loop was blocked says nothing of the server, so it gets a second one. */
  async #endsInTime(work: Promise<unknown>): Promise<boolean> {
    const limits = { timeout: this.#timeout };
    const due = performance.now() + limits.timeout;
    if ((await waitFor(work, limits)) === undefined) return true;
    return performance.now() - due > LATE && (await waitFor(work, limits)) === undefined;
  }
}

function close(connection: DriverConnection | undefined): Promise<void> {
  return (async () => connection?.close())().catch(ignore);
}

function addressOf({ location: { host = "localhost", port } }: Host): string {
  return (host.includes(":") ? `[${host}]` : host) + (port === undefined ? "" : `:${port}`);
}
