import {
  belongsTo,
  count,
  hasMany,
  Registry,
  select,
  t,
  type Engine,
  type Session,
} from "../../reference-impl/index.js";

export const registry = new Registry();

export class Invoice extends registry.model("invoices", {
  id: t.integer().primaryKey().generated(),
  tag: t.varchar(100),
  entries: () => hasMany(Entry, { inverse: "invoice" }),
}) {}

export class Entry extends registry.model("entries", {
  id: t.integer().primaryKey().generated(),
  tag: t.varchar(100),
  body: t.text(),
  invoiceId: t.integer().references("invoices.id"),
  invoice: () => belongsTo(Invoice, { inverse: "entries" }),
}) {}

export const WHOLE = [1, 3];
export const NOTHING = [0, 0];

/** Work whose flush takes several statements. */
export function addInvoice(session: Session, tag: string, body = "text"): Invoice {
  const invoice = new Invoice({ tag, entries: [1, 2, 3].map(() => new Entry({ tag, body })) });
  session.add(invoice);
  return invoice;
}

/** How many invoices and entries are committed under a tag. */
export function saved(engine: Engine, tag: string): Promise<number[]> {
  return engine.transaction(async (connection) => [
    (await connection.execute(select(count(Invoice.c.id)).where(Invoice.c.tag.eq(tag)))).scalarOne(),
    (await connection.execute(select(count(Entry.c.id)).where(Entry.c.tag.eq(tag)))).scalarOne(),
  ]);
}
