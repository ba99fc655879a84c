import type { MysqlModule } from "./native.js";

/**
 * For a login without TLS. An older mysql2 ignores `serverPublicKey` and `allowPublicKeyRetrieval`, and gives the
 * password to whoever asks for it. Its documented plugins make every version keep to them.
 */
export function guardedPlugins(
  { authPlugins }: MysqlModule,
  { serverPublicKey, allowPublicKeyRetrieval, socketPath }: Readonly<Record<string, unknown>>,
): object | undefined {
  if (authPlugins === undefined || socketPath !== undefined) return undefined;
  const refuse = (remedy: string): never => {
    throw new Error(`The server's login method cannot send a password over this connection. ${remedy}`);
  };
  const onServerPublicKey = (): void => {
    if (allowPublicKeyRetrieval) return;
    refuse("Use TLS (sslmode=require), or give serverPublicKey or allowPublicKeyRetrieval=true.");
  };
  return {
    caching_sha2_password: authPlugins.caching_sha2_password({ serverPublicKey, onServerPublicKey }),
    sha256_password: authPlugins.sha256_password({ serverPublicKey, onServerPublicKey }),
    mysql_clear_password: () => async (): Promise<never> => refuse("It asks for the password in clear text."),
  };
}

/** An older mysql2 prints a warning for each connection that is given those two. */
export function knownFields({ ConnectionConfig }: MysqlModule, fields: Readonly<Record<string, unknown>>): object {
  if (ConnectionConfig === undefined || "serverPublicKey" in new ConnectionConfig({})) return fields;
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !/PublicKey/.test(name)));
}
