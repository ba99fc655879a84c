import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Server, type Socket } from "node:net";
import { parseUrl } from "../../reference-impl/index.js";

/** One connection through the proxy. */
export class Line {
  #stalled = false;
  #onAnswer: (() => void) | undefined;

  constructor(
    private readonly client: Socket,
    private readonly server: Socket,
    inspect: (chunk: Buffer) => void,
  ) {
    client.on("data", (chunk) => {
      inspect(chunk);
      if (!this.#stalled && !server.destroyed) server.write(chunk);
    });
    server.on("data", (chunk) => {
      const hook = this.#onAnswer;
      this.#onAnswer = undefined;
      hook?.();
      if (this.#stalled || client.destroyed || client.write(chunk)) return;
      server.pause();
      client.once("drain", () => server.resume());
    });
    for (const socket of [client, server]) socket.setNoDelay().on("error", () => undefined);
    client.on("close", () => server.destroy());
    server.on("close", () => this.#stalled || client.end());
  }

  /** Drops all traffic from now on, and tells neither side. */
  stall(): void {
    this.#stalled = true;
  }

  cut(): void {
    this.client.resetAndDestroy();
    this.server.destroy();
  }

  /** Calls `hook` when the server next sends something, before that is passed on. */
  beforeAnswer(hook: () => void): void {
    this.#onAnswer = hook;
  }
}

/** A TCP proxy on loopback, in front of a server that the test started. */
export class FaultyProxy {
  /** The connections that the client has not closed. */
  readonly lines = new Set<Line>();
  /** The server's URL, by way of the proxy. */
  url = "";
  /** Called for each new connection. */
  onLine: ((line: Line) => void) | undefined;
  readonly #listener: Server;
  #trap: { readonly pattern: RegExp; readonly spring: (line: Line) => void } | undefined;

  private constructor(port: number) {
    this.#listener = createServer((client) => {
      const line: Line = new Line(client, connect(port, "127.0.0.1"), (chunk) => {
        const trap = this.#trap;
        if (!trap?.pattern.test(chunk.toString("latin1"))) return;
        this.#trap = undefined;
        trap.spring(line);
      });
      this.lines.add(line);
      client.on("close", () => this.lines.delete(line));
      this.onLine?.(line);
    });
  }

  static async before(serverUrl: string): Promise<FaultyProxy> {
    const url = parseUrl(serverUrl);
    const proxy = new FaultyProxy(url.port!);
    await once(proxy.#listener.listen(0, "127.0.0.1"), "listening");
    const { port } = proxy.#listener.address() as AddressInfo;
    proxy.url = url.with({ port }).toString({ revealPassword: true });
    return proxy;
  }

  /** Calls `spring` once, when the client sends text that matches, before that is passed on. */
  trap(pattern: RegExp, spring: (line: Line) => void): void {
    this.#trap = { pattern, spring };
  }

  async close(): Promise<void> {
    for (const line of this.lines) line.cut();
    await new Promise((resolve) => this.#listener.close(resolve));
  }
}
