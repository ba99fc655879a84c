import { setTimeout as sleep } from "node:timers/promises";
import type * as Alkahest from "../reference-impl/index.js";
import { library } from "./library.js";
import { outcomeOf } from "./outcome.js";
import { isControl } from "./statements/classify.js";
import { show } from "./values/expect.js";
import type { World } from "./world.js";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Snippets are JavaScript, with no casts to narrow by.
type Untyped = any;

/** What a snippet sees beside the library's exports. docs/specification.md describes each. */
export interface ScenarioNames {
  engine: Alkahest.Engine;
  session: Alkahest.Session;
  registry: Alkahest.Registry;
  catalog: Alkahest.Catalog;
  result: Untyped;
  error: Untyped;
  url: string;
  secondSchema: string;
  newEngine(options?: Parameters<typeof Alkahest.createEngine>[1]): Alkahest.Engine;
  newSession(options?: ConstructorParameters<typeof Alkahest.Session>[1], engine?: Alkahest.Engine): Alkahest.Session;
  connect(engine?: Alkahest.Engine): Promise<Alkahest.Connection>;
  caught(work: (() => unknown) | PromiseLike<unknown>): Promise<Untyped>;
  plainSql(sql: string): Promise<Untyped[][]>;
  sent(): { kind: string; sql: string; parameters: Untyped[] }[];
  tempPath(name: string): string;
  ifFollowed<const Rules extends object>(rules: Rules): Partial<Rules>;
  sleep(milliseconds: number): Promise<void>;
  untyped(value: unknown): Untyped;
}

const api = library as unknown as typeof Alkahest;

/** How each name gets its value, which happens when a snippet first reads it. */
const MAKERS: { readonly [Name in keyof ScenarioNames]: (world: World) => ScenarioNames[Name] } = {
  engine: ({ resources, target }) => resources.createEngine(target.url),
  session: (world) => MAKERS.newSession(world)(),
  registry: () => new api.Registry(),
  catalog: ({ scope }) => (scope.lookUp("registry") as Alkahest.Registry | undefined)?.catalog ?? new api.Catalog(),
  result: () => undefined,
  error: () => undefined,
  url({ store, target }) {
    // With the URL, a scenario can reach the database in ways that the recorder does not see.
    store.distrust();
    return target.url;
  },
  secondSchema({ target }) {
    if (target.secondSchema !== undefined) return target.secondSchema;
    throw new Error("There is no second schema. Tag the scenario @requires:schemas, or set ALKAHEST_SECOND_SCHEMA.");
  },
  newEngine: (world) => (options) => world.resources.createEngine(world.target.url, options),
  newSession: (world) => (options, engine) => world.resources.keep(new api.Session(engine ?? engineOf(world), options)),
  connect: (world) => async (engine) => world.resources.keep(await (engine ?? engineOf(world)).connect()),
  caught: () => async (work) => {
    const outcome = await outcomeOf(typeof work === "function" ? work : () => work);
    if (outcome.failed) return outcome.error;
    throw new Error(`caught() expected an error.\nActual:   ${show(outcome.value)}`);
  },
  plainSql: (world) => (sql) => world.tables.runPlainSql(sql),
  sent: (world) => () =>
    world.statements
      .filter(({ kind }) => !isControl(kind))
      .map(({ kind, sql, parameters }) => ({ kind, sql, parameters: [...parameters] })),
  tempPath: (world) => (name) => world.resources.tempPath(name),
  ifFollowed: (world) => (rules) => (world.target.flavor.capabilities.foreignKeyActions ? rules : {}),
  sleep: () => (milliseconds) => sleep(milliseconds),
  untyped: () => (value) => value,
};

export const SCENARIO_NAMES = Object.keys(MAKERS) as (keyof ScenarioNames)[];

function engineOf({ scope }: World): Alkahest.Engine {
  return scope.lookUp("engine") as Alkahest.Engine;
}

export function provideHelpers(world: World): void {
  for (const name of SCENARIO_NAMES) world.scope.provideLazily(name, () => MAKERS[name](world));
  world.scope.provide("createEngine", world.resources.createEngine);
}
