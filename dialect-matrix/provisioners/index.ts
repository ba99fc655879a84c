import { parseUrl, withConnection } from "../connect.js";
import { DIALECTS, settingFor, variableFor, type DatabaseName, type ServerName } from "../databases.js";
import { NotRunError } from "../errors.js";
import { startThrowawayServer } from "./binaries.js";
import { startContainer } from "./containers.js";
import { HOSTILE_SETTINGS, HOSTILE_SQL } from "./hostile.js";
import type { Provisioner, Server } from "./server.js";

/** A database that somebody else looks after, or that needs no server. */
export function existingServer(url: string, provisioner: Provisioner = "url"): Server {
  return { url, provisioner, close: async () => undefined };
}

async function startServer(name: ServerName, settings: Readonly<Record<string, string>> = {}): Promise<Server> {
  // Whoever names an image wants that version, and not whichever is installed.
  const starters = settingFor(name, "IMAGE") ? [startContainer] : [startContainer, startThrowawayServer];
  const refusals: NotRunError[] = [];
  for (const start of starters) {
    try {
      return await start(name, { settings });
    } catch (error) {
      if (!(error instanceof NotRunError)) throw error;
      refusals.push(error);
    }
  }
  const remedies = [`Give --url or ${variableFor(name, "URL")}.`, ...refusals.map(({ remedy }) => remedy)];
  throw new NotRunError(
    refusals.map(({ message }) => message).join(" "),
    remedies.map((text, at) => (at === 0 ? text : `Or ${text[0].toLowerCase()}${text.slice(1)}`)).join(" "),
  );
}

/** Always a server of the run's own, since its global settings are changed. */
export async function startHostileServer(name: ServerName): Promise<Server> {
  const server = await startServer(name, HOSTILE_SETTINGS[name]);
  const [dialect, sql] = [DIALECTS[name], HOSTILE_SQL[name]];
  try {
    if (sql !== undefined)
      await withConnection(dialect, parseUrl(dialect, server.url), (admin) => admin.execute(sql, []));
    return server;
  } catch (error) {
    await server.close();
    throw error;
  }
}

/** The first that can be had of: the URL, a container, a throwaway server. Throws `NotRunError` if none can. */
export async function provision(name: DatabaseName, url = settingFor(name, "URL")): Promise<Server> {
  if (name === "sqlite") return existingServer(url ?? "sqlite://", "file");
  return url === undefined ? startServer(name) : existingServer(url);
}
