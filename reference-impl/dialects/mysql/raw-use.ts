import type { Callback, Command, MysqlClient } from "./native.js";

/** What a connection must learn of statements that the application sends through mysql2 itself. */
export interface RawListener {
  sending(sql: string): void;
  answered(outcome: unknown): void;
}

/** Listens in on a client that is being handed out. */
export function watchRawUse(client: MysqlClient, listener: RawListener): void {
  const methods = client as unknown as Record<string, (...given: unknown[]) => Command | undefined>;
  for (const name of ["query", "execute", "changeUser"]) {
    const send = methods[name];
    methods[name] = (...given): Command | undefined => {
      const [first] = given as [string | { sql?: string } | undefined];
      listener.sending(name === "changeUser" ? "USE" : typeof first === "string" ? first : (first?.sql ?? ""));
      const at = given.findIndex((each) => typeof each === "function");
      const callback = given[at] as Callback | undefined;
      if (callback !== undefined) {
        given[at] = (...answer: Parameters<Callback>): void => {
          listener.answered(answer[1]);
          callback(...answer);
        };
      }
      const command = send.apply(client, given);
      if (callback === undefined) command?.on("result", (outcome) => listener.answered(outcome));
      return command;
    };
  }
}
