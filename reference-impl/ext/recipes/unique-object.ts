import { IntegrityError } from "../../engine/errors.js";
import { mapperOf } from "../../orm/expressions/lookup.js";
import type { Mapper } from "../../orm/mapping/mapper.js";
import type { AnyModel, Instance } from "../../orm/mapping/model-types.js";
import { ColumnAttribute } from "../../orm/attributes/value-attributes.js";
import type { Session } from "../../orm/session/session.js";
import { checkChoice, checkOptions, describeKind, isPlainObject } from "../../sql/checks.js";
import { ArgumentError } from "../../sql/errors.js";
import { canonical } from "../../sql/types/values.js";

/** The options of `uniqueObject`. */
export interface UniqueObjectOptions<T> {
  /** Further values, for an object that has to be made. */
  readonly defaults?: Partial<T>;
  /**
   * Inserts a new object at once, in a savepoint. If a unique constraint shows that another transaction has inserted it
   * meanwhile, that one's row is read instead.
   */
  readonly concurrent?: boolean;
}

type Values = Readonly<Record<string, unknown>>;

function findPending(session: Session, mapper: Mapper, values: Values): object | undefined {
  const wanted = Object.entries(values).map(([key, given]) => {
    const attribute = mapper.attribute(key);
    const stored = attribute instanceof ColumnAttribute;
    return { attribute, value: stored ? canonical(attribute.type, given, true, attribute.subject) : given };
  });
  for (const state of session.context.unit.pending) {
    if (!state.mapper.inherits(mapper)) continue;
    if (wanted.every(({ attribute, value }) => attribute.same(attribute.read(state), value))) return state.object;
  }
  return undefined;
}

/** The one object with these values: a new one that the session has, a stored one, or else one that is made and added. */
export async function uniqueObject<M extends AnyModel>(
  session: Pick<Session, "query">,
  model: M,
  values: Partial<Instance<NoInfer<M>>>,
  options: UniqueObjectOptions<Instance<NoInfer<M>>> = {},
): Promise<Instance<M>> {
  if (typeof session?.query !== "function")
    throw new ArgumentError(`uniqueObject() takes a session, a model and values, not ${describeKind(session)}.`);
  checkOptions("uniqueObject()", options, ["defaults", "concurrent"]);
  checkChoice("concurrent", options.concurrent, [true, false]);
  if (!isPlainObject(values) || Object.keys(values).length === 0)
    throw new ArgumentError("uniqueObject() needs an object of the values that tell one object from the others.");
  const query = session.query(model as AnyModel).filterBy(values);
  const own = query.session!;
  const create = (): object =>
    own.add(new (model as unknown as new (values: Values) => object)({ ...options.defaults, ...values }));
  const insert = async (): Promise<object> => {
    try {
      return await own.savepoint(create);
    } catch (error) {
      // Only a locking read sees past the transaction's snapshot.
      const winner =
        error instanceof IntegrityError && own.isActive && (await query.withForUpdate({ read: true }).oneOrNone());
      if (winner) return winner;
      throw error;
    }
  };
  const findOrCreate = async (): Promise<unknown> =>
    findPending(own, mapperOf(model), values) ??
    (await query.oneOrNone()) ??
    (options.concurrent ? insert() : create());
  // It holds the session's turn throughout, or two calls side by side would both find nothing.
  const { context } = own;
  return context.run(() => context.scheduler.callBack(findOrCreate)) as Promise<Instance<M>>;
}
