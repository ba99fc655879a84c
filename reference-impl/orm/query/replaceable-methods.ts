import type { Unfit } from "../../sql/replaceable.js";
import type { Selection } from "../../sql/statements/row-types.js";
import type { KnownLoads, LoadSpec } from "../mapping/loaded-types.js";
import type { Page, PageOptions } from "./page.js";
import type { ResultOf } from "./query.js";
import type { LoadedQuery, PlainQuery, SubjectOf } from "./read-types.js";

declare abstract class ReplaceableReads {
  abstract load(...args: Unfit): unknown;
  abstract plain(...args: Unfit): unknown;
  abstract page(...args: Unfit): unknown;
}

interface Reads<S extends Selection> {
  load(...args: Unfit): unknown;
  /** Loads relationships, as in `load({ books: { reviews: true } })`, and says so in the type of the results. */
  load<Self, const L extends LoadSpec<SubjectOf<Self>>, Own extends never = never>(
    this: Self,
    loads: L & KnownLoads<SubjectOf<Self>, L>,
    ...none: Own[]
  ): LoadedQuery<Self, L> | Own;
  plain(...args: Unfit): unknown;
  /** Gives plain objects, with what is loaded nested in them. They have no class, no state and no session. */
  plain<Self, Own extends never = never>(this: Self, ...none: Own[]): PlainQuery<Self> | Own;
  /** One page of objects, in the query's order and then by primary key, with the number on all pages. */
  page<Own extends never = never>(
    options: (PageOptions & { readonly total: true }) | Own,
    ...none: Own[]
  ): Promise<Page<ResultOf<S>> & { total: number }> | Own;
  /** One page of objects, in the query's order and then by primary key. */
  page<Own extends never = never>(options: PageOptions | Own, ...none: Own[]): Promise<Page<ResultOf<S>>> | Own;
}

/** The methods of a query of `S` that a subclass may replace with any of its own. */
export type ReplaceableQueryMethods<S extends Selection> = ReplaceableReads & Reads<S>;
