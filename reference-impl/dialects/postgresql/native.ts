// What we use of pg, declared here so that its types stay out of ours.

export interface PgModule {
  readonly Client: new (config: object) => PgClient;
}

export interface PgClient {
  readonly connection: Wire;
  readonly host: string;
  readonly port: number;
  readonly processID: number;
  readonly secretKey: number;
  /** An older pg lacks these, and ignores the options. */
  readonly sslNegotiation?: string;
  readonly enableChannelBinding?: boolean;
  connect(): Promise<unknown>;
  query(submittable: object): unknown;
  end(): Promise<void>;
  on(event: "error" | "end", listener: () => void): unknown;
  on(event: "notice", listener: (notice: { routine?: string; message?: string }) => void): unknown;
  ref(): void;
  unref(): void;
}

/** The protocol's messages, as pg offers them to a "submittable" such as pg-cursor. */
export interface Wire {
  readonly stream: { cork?(): void; uncork?(): void; destroy(error?: Error): void };
  parse(message: { name: string; text: string }): void;
  bind(message: { statement: string; values: readonly unknown[] }): void;
  describe(message: { type: "P"; name: string }): void;
  execute(message: { portal: string }): void;
  close(message: { type: "S"; name: string }): void;
  sync(): void;
  sendCopyFail(reason: string): void;
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
  on(event: "connect" | "sslconnect" | "end" | "error", listener: (error?: Error) => void): unknown;
  prependListener(event: "readyForQuery", listener: (message: { status: string }) => void): unknown;
  prependListener(event: `authentication${string}`, listener: (message: { mechanisms: string[] }) => void): unknown;
}
