import { loadAdapter } from "../../dialect-matrix/adapter-module.js";
import { flavorUnderTest, openSandbox } from "../../dialect-matrix/sandbox.js";
import type { Dialect } from "../../reference-impl/engine/contract.js";
import { DatabaseUrl } from "../../reference-impl/engine/url.js";
import {
  CAPABILITIES,
  OPTIONAL_CAPABILITIES,
  USUAL_CAPABILITIES,
  type Capability,
  type SqlFlavor,
} from "../../reference-impl/sql/flavor.js";
import { library } from "../library.js";
import { PlainConnection } from "./plain-connection.js";

/** The database of a run. All that is in it is the suite's to drop. */
export interface Target {
  readonly url: string;
  readonly parsedUrl: DatabaseUrl;
  readonly secondSchema: string | undefined;
  readonly dialect: Dialect;
  /** That of the server which answered. */
  readonly flavor: SqlFlavor;
  readonly plain: PlainConnection;
  close(): Promise<void>;
}

function builtInDialect(url: string): Dialect {
  const { scheme } = DatabaseUrl.parse(url.replace(/:\/\/.*/s, "://"));
  const dialects = Object.values(library).filter((value): value is Dialect => "createDriver" in Object(value));
  const found = dialects.find(({ name, aliases = [] }) => [name, ...aliases].includes(scheme));
  if (found) return found;
  throw new Error(`No built-in dialect serves ${scheme}:// URLs. Name an adapter in ALKAHEST_ADAPTER.`);
}

/** Takes the sandbox that the runner made, or else makes one for the database that ALKAHEST_DB names. */
export async function openTarget(environment: NodeJS.ProcessEnv): Promise<Target> {
  const { ALKAHEST_SANDBOX_URL: given, ALKAHEST_SECOND_SCHEMA, ALKAHEST_ADAPTER, ALKAHEST_DB } = environment;
  const sandbox = given
    ? { url: given, secondSchema: ALKAHEST_SECOND_SCHEMA || undefined, close: (): void => undefined }
    : await openSandbox(ALKAHEST_DB || "sqlite");
  try {
    const { url, secondSchema } = sandbox;
    const dialect = ALKAHEST_ADAPTER ? await loadAdapter(ALKAHEST_ADAPTER) : builtInDialect(url);
    const parsedUrl = DatabaseUrl.parse(url, dialect.urlStyle);
    const plain = new PlainConnection(dialect, parsedUrl);
    const flavor = await plain.use((connection) => flavorUnderTest(dialect, connection));
    const close = (): Promise<void> => plain.close().finally(() => sandbox.close());
    return { url, parsedUrl, secondSchema, dialect, flavor, plain, close };
  } catch (error) {
    await sandbox.close();
    throw error;
  }
}

/** The first `@requires:` tag that the database does not meet. */
export function unmetRequirement(tags: readonly string[], { capabilities }: SqlFlavor): string | undefined {
  const known = Object.keys({ ...CAPABILITIES, ...OPTIONAL_CAPABILITIES, ...USUAL_CAPABILITIES });
  const unmet = tags.filter((tag) => {
    const [, negated, name] = /^@requires:(!?)(.*)$/.exec(tag) ?? [];
    if (name === undefined) return false;
    if (known.includes(name)) return (capabilities[name as Capability] ?? false) === (negated === "!");
    throw new Error(`${tag} names no capability. There are: ${known.join(", ")}.`);
  });
  return unmet[0];
}
