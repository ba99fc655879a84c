import { InvalidRequestError } from "../../sql/errors.js";
import type { Assignment, ColumnNode } from "../../sql/tree/nodes.js";
import { DECLINED, type Evaluator } from "../evaluate/evaluator.js";
import { internalRun } from "../flush/writer.js";
import { groupBy, loadColumns } from "../loading/by-keys.js";
import type { Attribute } from "../attributes/attribute.js";
import type { MappedTable, Mapper } from "../mapping/mapper.js";
import { ColumnProperty } from "../attributes/value-attributes.js";
import { discriminatorOf, followDiscriminator } from "../state/class-change.js";
import { currentKey } from "../state/expiry.js";
import type { Earlier, InstanceState } from "../state/state.js";
import { evaluatorFor, rowReader } from "./matching.js";
import type { BulkOperation, Row } from "./operation.js";
import type { UpdatePlan } from "./update-plan.js";

/** An object's values after the update. `DECLINED` stands for one that must be read back. */
type After = Map<Attribute, unknown>;

/** Works out what an update leaves in the rows of loaded objects, and then gives the objects those values. */
export class NewValues {
  readonly changesKey: boolean;
  readonly #operation: BulkOperation;
  readonly #plan: UpdatePlan;
  readonly #evaluators = new Map<Assignment, Evaluator | undefined>();
  readonly #after = new Map<InstanceState, After>();
  readonly #consequences = new Map<Mapper, readonly Attribute[]>();
  /** How many times a row was written, where that is not once. */
  readonly #steps = new Map<InstanceState, number>();
  #distrusted = false;

  /** Unless it `evaluates`, only constants and keys are worked out in memory. */
  constructor(operation: BulkOperation, plan: UpdatePlan, evaluates: boolean) {
    this.#operation = operation;
    this.#plan = plan;
    const isKey = ({ column }: Assignment): boolean => operation.mapper.attributeOfColumn(column)?.identifies === true;
    this.changesKey = plan.set.some(isKey);
    for (const each of plan.set) {
      const inMemory = evaluates || each.value.kind === "bind" || isKey(each);
      if (each === plan.versionStep) continue;
      this.#evaluators.set(each, inMemory ? evaluatorFor(operation, each.value, each.column.type) : undefined);
    }
  }

  /** The columns of a table whose new values are worth a RETURNING clause. */
  computedIn({ columns }: MappedTable): ColumnNode[] {
    const assigned = [...this.#evaluators.keys()].filter(({ value }) => value.kind !== "bind");
    const byServer = columns.filter(({ column }) => column.settings.computed).map(({ node }) => node);
    return [...assigned.map(({ column }) => column), ...byServer];
  }

  /** Notes that the update affects an object. It must still hold its old values. */
  compute(state: InstanceState): void {
    const after: After = new Map(this.#consequencesFor(state.mapper).map((attribute) => [attribute, DECLINED]));
    const read = rowReader(state);
    for (const [{ column }, evaluate] of this.#evaluators) {
      const attribute = state.mapper.attributeOfColumn(column);
      if (attribute === undefined) continue;
      const value = evaluate === undefined ? DECLINED : evaluate(read);
      if (value === DECLINED && attribute.identifies) {
        throw new InvalidRequestError(
          `Only the database can compute the new ${attribute.subject}, so loaded objects would lose their rows. ` +
            "Expunge them first, or use synchronize: false.",
        );
      }
      after.set(attribute, value);
    }
    this.#after.set(state, after);
  }

  /** Like `compute`, with some values that the database gave. */
  take(state: InstanceState, columns: readonly ColumnNode[], values: Row): void {
    this.compute(state);
    for (const [i, column] of columns.entries()) {
      const attribute = state.mapper.attributeOfColumn(column);
      if (attribute !== undefined) this.#after.get(state)!.set(attribute, values[i]);
    }
  }

  /** An upsert may write one row several times. */
  stepped(state: InstanceState, times: number): void {
    this.#steps.set(state, (this.#steps.get(state) ?? 0) + times);
  }

  /** Fewer rows matched than objects did, so memory is out of date and every value is read back. */
  distrust(): void {
    this.#distrusted = true;
  }

  /** Gives the objects that were affected. */
  async apply(): Promise<InstanceState[]> {
    const { context } = this.#operation.run;
    const unread = new Map<InstanceState, Attribute[]>();
    const states = [...this.#after.keys()].filter(
      (state) => state.unit === context.unit && state.status === "persistent",
    );
    context.transaction.logsLoads();
    const classes = states.map(({ mapper }) => mapper);
    for (const state of states) {
      const after = this.#after.get(state)!;
      const attributes = this.#assign(state, after);
      const discriminator = discriminatorOf(state.mapper);
      if (discriminator !== undefined && after.has(discriminator)) {
        if (state.isCurrent(discriminator)) followDiscriminator(state);
        else if (!attributes.includes(discriminator)) attributes.push(discriminator);
      }
      this.#announce(state, after);
      if (attributes.length > 0) unread.set(state, attributes);
    }
    for (const [mapper, group] of groupBy(unread.keys(), (state) => state.mapper)) {
      // One object's deferred column must not be loaded for the others.
      for (const alike of groupBy(group, (state) =>
        unread
          .get(state)!
          .map(({ key }) => key)
          .join(),
      ).values()) {
        await loadColumns(internalRun(context, false), mapper, alike, unread.get(alike[0])!);
      }
    }
    const changed = states.filter(({ mapper }, i) => mapper !== classes[i]);
    for (const [mapper, group] of groupBy(changed, (state) => state.mapper))
      await loadColumns(internalRun(context, false), mapper, group, mapper.eagerValues);
    return states;
  }

  /** Gives the attributes that remain to be read back. What is not loaded stays so. */
  #assign(state: InstanceState, after: After): Attribute[] {
    const { unit } = this.#operation.run.context;
    const [fresh, stale]: Earlier[] = [new Map(), new Map()];
    const unread: Attribute[] = [];
    for (const [attribute, value] of after) {
      if (state.values[attribute.key] === undefined) continue;
      const earlier = state.committed(attribute);
      (state.isStale(attribute) && !attribute.identifies ? stale : fresh).set(attribute, earlier);
      state.original?.delete(attribute);
      state.unwatch(attribute);
      const known = value !== DECLINED && (!this.#distrusted || attribute.identifies);
      state.values[attribute.key] = known ? value : earlier;
      if (known) state.markFresh(attribute);
      else if (earlier !== undefined) {
        state.markStale(attribute);
        unread.push(attribute);
      } else state.unload(attribute);
    }
    this.#stepVersion(state, fresh);
    unit.undo.changed(state, fresh);
    unit.undo.reloaded(state, stale);
    if (state.original?.size === 0) {
      state.original = undefined;
      unit.dirty.delete(state);
    }
    if (this.changesKey) unit.rekey(state, currentKey(state)!);
    return unread;
  }

  #announce(state: InstanceState, after: After): void {
    const { mapper, values, object } = state;
    const isLoaded = ({ key }: Attribute): boolean => values[key] !== undefined;
    for (const each of mapper.valueAttributes)
      if (each.kind === "queryExpression" && isLoaded(each)) state.markStale(each);
    for (const listener of mapper.hooks.refresh) {
      const keys = [...after.keys()].filter(isLoaded).map(({ key }) => key);
      if (keys.length > 0) this.#operation.run.announce(() => listener(object, keys));
    }
  }

  /** The row's own version is not read back, since that would hide another transaction's change from the next flush. */
  #stepVersion(state: InstanceState, earlier: Earlier): void {
    const attribute = state.mapper.versionAttribute;
    if (this.#plan.versionStep === undefined || attribute === undefined || this.#distrusted) return;
    const version = state.values[attribute.key];
    if (typeof version !== "number" && typeof version !== "bigint") return;
    earlier.set(attribute, state.committed(attribute));
    const steps = this.#steps.get(state) ?? 1;
    state.values[attribute.key] = typeof version === "bigint" ? version + BigInt(steps) : version + steps;
  }

  /** What changes without being set: what the database keeps up itself, and column properties over either. */
  #consequencesFor(mapper: Mapper): readonly Attribute[] {
    let attributes = this.#consequences.get(mapper);
    if (attributes !== undefined) return attributes;
    const assigned = this.#plan.set.flatMap(({ column }) => mapper.attributeOfColumn(column) ?? []);
    const byServer = mapper.tables
      .filter(({ table }) => this.#plan.tables.some(({ mapped }) => mapped.table === table))
      .flatMap(({ columns }) =>
        columns.filter(({ column }) => column.settings.computed || column.settings.serverOnUpdate),
      )
      .map(({ attribute }) => attribute);
    const copies = mapper.lineage.flatMap(({ ownCopies }) =>
      ownCopies.filter(({ from }) => assigned.includes(from)).map(({ to }) => to),
    );
    const changed = [...assigned, ...byServer, ...copies];
    const properties = mapper.valueAttributes.filter(
      (each) => each instanceof ColumnProperty && each.inputs.some((input) => changed.includes(input)),
    );
    attributes = [...byServer, ...copies, ...properties].filter(({ identifies }) => !identifies);
    this.#consequences.set(mapper, attributes);
    return attributes;
  }
}
