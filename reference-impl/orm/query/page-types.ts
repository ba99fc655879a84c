// A query class may have a page() of its own, of any type, and need not mark it `override`. Two things allow that. `Own`
// is never anything, and overloads are compared with it erased. And the compiler asks for no `override` where one of a
// method's declarations is abstract, while it asks for no implementation of a member of an intersection.
import type { Selection } from "../../sql/statements/row-types.js";
import { Select } from "../../sql/statements/select.js";
import type { Page, PageOptions } from "./page.js";
import type { ResultOf } from "./query.js";

/** No call fits these. There are two so that they count as overloads. */
declare abstract class Replaceable {
  abstract page<Own extends never>(options: Own): Own;
  abstract page<Own extends never>(options: Own, more: Own): Own;
}

interface Pages<S extends Selection> {
  /** One page of objects, in the query's order and then by primary key, with the number on all pages. */
  page<Own extends never = never>(
    options: (PageOptions & { readonly total: true }) | Own,
  ): Promise<Page<ResultOf<S>> & { total: number }> | Own;
  /** One page of objects, in the query's order and then by primary key. */
  page<Own extends never = never>(options: PageOptions | Own): Promise<Page<ResultOf<S>>> | Own;
}

/** The `page` method of a query that selects `S`. */
type Paging<S extends Selection> = Replaceable & Pages<S>;

// To merge this into Query itself would cost the compiler a quarter more for each typed load.
/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- it is declared for its type alone
declare class Pageable<S extends Selection> extends Select<S> {}
interface Pageable<S extends Selection> extends Paging<S> {}
/* eslint-enable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */

/** `Select`, typed with the `page` that `Query` defines. */
export const PageableSelect = Select as unknown as typeof Pageable;
