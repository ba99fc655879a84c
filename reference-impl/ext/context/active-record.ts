import { objectSession } from "../../orm/inspect.js";
import { mapperOf } from "../../orm/expressions/lookup.js";
import type { Mapper } from "../../orm/mapping/mapper.js";
import type { AnyModel, Instance } from "../../orm/mapping/model-types.js";
import { install } from "../../orm/mapping/model.js";
import type { GetOptions, LoadingGetOptions } from "../../orm/query/get.js";
import type { Loaded, LoadSpec } from "../../orm/mapping/loaded-types.js";
import { describeKind } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import type { Criterion } from "../../sql/expressions/expr.js";
import { limitArguments } from "../../sql/extra-arguments.js";
import type { Declared, DefiniteKey, KeyValue } from "../../sql/statements/given-types.js";
import { ActiveQuery, type SearchValues } from "./active-query.js";
import type { InstallOptions } from "./install.js";
import { ScopedSession } from "./scoped-session.js";

/** What an active record's class can do. All of it happens in the current session. */
export interface ActiveRecordClass {
  readonly mapper: Mapper;
  query<M extends AnyModel>(this: M): ActiveQuery<M>;
  /** The object with a primary key and with the relationships that `load` describes, or null. */
  get<
    M extends AnyModel,
    const L extends LoadSpec<Instance<M>>,
    F = unknown,
    Parent = unknown,
    Key extends DefiniteKey = DefiniteKey,
  >(
    this: M & Declared<unknown, F, unknown, Parent>,
    key: KeyValue<F, Parent, Key>,
    options: LoadingGetOptions<Instance<M>, L>,
  ): Promise<Loaded<Instance<M>, L> | null>;
  /** The object with a primary key, or null. */
  get<M extends AnyModel, F = unknown, Parent = unknown, Key extends DefiniteKey = DefiniteKey>(
    this: M & Declared<unknown, F, unknown, Parent>,
    key: KeyValue<F, Parent, Key>,
    options?: GetOptions,
  ): Promise<Instance<M> | null>;
  /** The first result of `selectBy`, or null. */
  getBy<M extends AnyModel>(this: M, values: SearchValues<NoInfer<M>>): Promise<Instance<M> | null>;
  /** A query for the objects that meet the criteria. */
  select<M extends AnyModel>(this: M, ...criteria: Criterion[]): ActiveQuery<M>;
  /** A query for the objects with these values. A key that the model lacks is searched for along its relationships. */
  selectBy<M extends AnyModel>(this: M, values: SearchValues<NoInfer<M>>): ActiveQuery<M>;
  /** The only object that meets the criteria. It throws if there is none, or more. */
  selectOne<M extends AnyModel>(this: M, ...criteria: Criterion[]): Promise<Instance<M>>;
}

/** What an active record can do. Neither method commits, and each flushes the session's other changes too. */
export interface ActiveRecordMethods {
  /** Adds the object to the current session, and flushes. */
  $save(): Promise<this>;
  /** Deletes the object through the current session, and flushes. A new object just leaves the session. */
  $delete(): Promise<void>;
}

type Statics<M> = { [K in keyof M]: M[K] };

/** A model that `activeRecord` has extended. */
export type ActiveRecordModel<M extends AnyModel> = Statics<M> &
  ActiveRecordClass &
  (new (...args: ConstructorParameters<M>) => Instance<M> & ActiveRecordMethods);

function classMembers(sessions: ScopedSession): ActiveRecordClass {
  const query = sessions.queryProperty(ActiveQuery) as (this: AnyModel) => ActiveQuery;
  const members = {
    get mapper(): Mapper {
      return mapperOf(this);
    },
    query,
    async get(this: AnyModel, key: unknown, options?: GetOptions) {
      return sessions.get(this, key, options);
    },
    async getBy(this: AnyModel, values: SearchValues<AnyModel>) {
      return query.call(this).selectBy(values).first();
    },
    select(this: AnyModel, ...criteria: Criterion[]) {
      return query.call(this).select(...criteria);
    },
    selectBy(this: AnyModel, values: SearchValues<AnyModel>) {
      return query.call(this).selectBy(values);
    },
    async selectOne(this: AnyModel, ...criteria: Criterion[]) {
      return query
        .call(this)
        .select(...criteria)
        .one();
    },
  };
  return members as unknown as ActiveRecordClass;
}

function objectMembers(sessions: ScopedSession): ActiveRecordMethods {
  const members: ActiveRecordMethods = {
    async $save() {
      sessions.add(this);
      await sessions.flush();
      return this;
    },
    async $delete() {
      const session = sessions.current;
      if (objectSession(this) === session && session.new.includes(this)) session.expunge(this);
      else session.delete(this);
      await session.flush();
    },
  };
  limitArguments(members, { $save: [0, "Assign the values first, with $set()."], $delete: 0 });
  return members;
}

/** Gives a model finders, and its objects `$save` and `$delete`. New objects join the session only with `autoAdd`. */
export function activeRecord<M extends AnyModel, Q>(
  sessions: ScopedSession<Q>,
  model: M,
  options: InstallOptions = {},
): ActiveRecordModel<M> {
  if (!(sessions instanceof ScopedSession))
    throw new ArgumentError(`activeRecord() takes a scoped session and a model, not ${describeKind(sessions)}.`);
  sessions.install(model, { ...options, autoAdd: options.autoAdd ?? false });
  install(model, Object.getOwnPropertyDescriptors(classMembers(sessions as ScopedSession)) as PropertyDescriptorMap);
  install(model.prototype as object, Object.getOwnPropertyDescriptors(objectMembers(sessions as ScopedSession)));
  return model as never;
}
