import { createEngine, parseUrl, type Engine } from "../../reference-impl/index.js";
import { ask } from "../reliability/servers.test-helpers.js";

type Located = { readonly url: string };

export const portOf = ({ url }: Located): number => parseUrl(url).port!;

/** One URL for all these servers, written as a user would, with the first one's user and options. */
export function urlOf(servers: readonly Located[], query: Record<string, string> = {}): string {
  const first = parseUrl(servers[0].url);
  const hosts = servers.map((server) => `127.0.0.1:${portOf(server)}`);
  const text = first.with({ query: { ...first.query, ...query } }).toString({ revealPassword: true });
  return text.replace(hosts[0], hosts.join());
}

/** The first value of the last statement. They run on one new connection, outside any transaction. */
export async function run(server: Located, ...statements: string[]): Promise<unknown> {
  await using engine = createEngine(server.url, { poolSize: 1 });
  let value: unknown;
  for (const sql of statements) value = await ask(engine, sql);
  return value;
}

/** The number of commits that each port has acknowledged, from now on. */
export function countCommits(engine: Engine): Map<number, number> {
  const commits = new Map<number, number>();
  engine.on("commit", (event) => commits.set(portOf(event), (commits.get(portOf(event)) ?? 0) + 1));
  return commits;
}
