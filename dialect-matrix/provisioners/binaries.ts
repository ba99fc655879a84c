import { spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { alsoOnSignal } from "../clean-up.js";
import { TITLES, type ServerName } from "../databases.js";
import { messageOf, NotRunError } from "../errors.js";
import { freePort } from "./ports.js";
import { lastComplaint, runProgram, serverAccount, type Account } from "./programs.js";
import { findRecipe, PACKAGES, type Recipe, type Site } from "./recipes.js";
import { newPassword, waitForLogin, type Server } from "./server.js";

export interface ThrowawayOptions {
  /** Keeps the server's own waits for the disk, which are otherwise turned off. For benchmarks and crash tests. */
  readonly durable?: boolean;
  /** The server's own settings, such as `{ max_connections: "20" }`. They are read at each start. */
  readonly settings?: Readonly<Record<string, string>>;
  /** In place of a random one, for servers that are to share their users. */
  readonly password?: string;
}

/** A private server on loopback, with its data in a temporary folder. */
export interface ThrowawayServer extends Server {
  /** Stops the server and keeps its data. With `crash`, it gets no chance to shut down in order. */
  stop(how?: { readonly crash?: boolean }): Promise<void>;
  /** Starts it again, at the same URL. */
  start(): Promise<void>;
}

// Runs the server until a signal's name arrives on standard input. If the input ends instead, its owner was killed
// outright, and nobody else is left to remove the folder.
const SUPERVISOR = `
  folder=$1 crash=$2; shift 2
  exec 3<&0
  "$@" >"$folder/log" 2>&1 3<&- & server=$!
  { read -r signal <&3 || { signal=$crash; : >"$folder/abandoned"; }; kill -s "$signal" "$server"; } & reader=$!
  wait "$server"
  kill "$reader"
  if [ -e "$folder/abandoned" ]; then rm -rf "$folder"; fi`;

class LocalServer implements ThrowawayServer {
  readonly provisioner = "binaries";
  readonly #site: Site;
  readonly #account: Account;
  #port = 0;
  #preparing: Promise<void> | undefined;
  #signal: ((name: string) => Promise<unknown>) | undefined;

  constructor(
    private readonly name: ServerName,
    private readonly recipe: Recipe,
    private readonly options: ThrowawayOptions,
  ) {
    this.#account = serverAccount(recipe.systemUser);
    this.#site = {
      folder: mkdtempSync(join(tmpdir(), `alkahest-${name}-`)),
      password: options.password ?? newPassword(),
    };
  }

  get url(): string {
    return this.recipe.url(this.#site, this.#port);
  }

  readonly close = alsoOnSignal(async () => {
    await this.#preparing?.catch(() => undefined);
    await this.stop({ crash: true });
    await rm(this.#site.folder, { recursive: true, force: true, maxRetries: 3 });
  });

  prepare(): Promise<void> {
    return (this.#preparing ??= this.#initialize().then(() => this.start()));
  }

  async #initialize(): Promise<void> {
    const { folder } = this.#site;
    const { uid, gid } = this.#account;
    writeFileSync(join(folder, "secret"), this.recipe.secret(this.#site), { mode: 0o600 });
    if (uid !== undefined && gid !== undefined) {
      for (const path of [folder, join(folder, "secret")]) chownSync(path, uid, gid);
    }
    // MySQL fixes this one when it makes its data folder.
    const folding = this.options.settings?.["lower-case-table-names"];
    const flags = folding === undefined ? [] : [`--lower-case-table-names=${folding}`];
    await runProgram([...this.recipe.initialize(this.#site), ...flags], { ...this.#account, cwd: folder });
    this.#port = await freePort();
  }

  async start(): Promise<void> {
    if (this.#signal !== undefined) return;
    const { recipe, options } = this;
    const { folder } = this.#site;
    const settings = Object.entries({ ...(options.durable ? {} : recipe.fastSettings), ...options.settings });
    const flags = settings.map(([key, value]) => (value === "" ? `--${key}` : `--${key}=${value}`));
    const command = [...recipe.serve(this.#site, this.#port), ...flags];
    // In a group of its own, so that Ctrl-C reaches only this process, which then cleans up in order.
    const supervisor = spawn("/bin/sh", ["-c", SUPERVISOR, "sh", folder, recipe.crashSignal, ...command], {
      ...this.#account,
      cwd: folder,
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
    });
    const ended = once(supervisor, "exit").finally(() => (this.#signal = undefined));
    ended.catch(() => undefined);
    supervisor.stdin.on("error", () => undefined);
    this.#signal = (name) => {
      supervisor.stdin.end(`${name}\n`);
      return ended;
    };
    await waitForLogin(this.name, this.url, () => {
      if (this.#signal === undefined) throw new Error(lastComplaint(readFileSync(join(folder, "log"), "utf8")));
    });
  }

  async stop({ crash = false } = {}): Promise<void> {
    await this.#signal?.(crash ? this.recipe.crashSignal : this.recipe.stopSignal);
  }
}

/** Starts a server from the programs installed on this machine, also as root. Close it when done. */
export async function startThrowawayServer(name: ServerName, options: ThrowawayOptions = {}): Promise<ThrowawayServer> {
  const recipe = await findRecipe(name);
  if (recipe === undefined) {
    throw new NotRunError(`${TITLES[name]} is not installed`, `Install it (the package ${PACKAGES[name]}).`);
  }
  const server = new LocalServer(name, recipe, options);
  try {
    await server.prepare();
    return server;
  } catch (error) {
    await server.close();
    throw new NotRunError(
      `The installed ${TITLES[name]} did not start: ${messageOf(error)}`,
      "Repair its installation.",
    );
  }
}
