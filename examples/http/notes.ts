// What the API does. No query here names the tenant, since the session's criterion does.
import { definedOnly, insertSchema, select, updateSchema, withExpression } from "alkahest";
import type { InferInsert, InferUpdate, Page, Plain, QueryOption, Session } from "alkahest";
import { Comment, Note, Star } from "./models/index.js";

/** What one request works with. */
export interface Visit {
  readonly session: Session;
  readonly tenant: string;
  readonly viewer: string;
}

export const newNote = insertSchema(Note, { omit: ["tenant"] });
/** A body that holds the version which its client read is refused if the note has changed since. */
export const noteChanges = updateSchema(Note, { pick: ["title", "status", "dueAt", "tags", "version"] });
export const newComment = insertSchema(Comment, { pick: ["text"] });

const PAGE_SIZE = 20;
const LATEST_COMMENTS = { comments: { $orderBy: Comment.c.id.desc(), $limit: 3 } };

type Shown = Plain<Note, { comments: true }>;

function starredBy(viewer: string): QueryOption {
  const star = select(Star.c.noteId).filter(Star.c.noteId.eq(Note.c.id), Star.c.viewer.eq(viewer));
  return withExpression(Note.c.starred, star.exists());
}

export function list(
  { session, viewer }: Visit,
  { status, after }: { status?: string; after?: string },
): Promise<Page<Shown>> {
  return session
    .query(Note)
    .filterBy(definedOnly({ status }))
    .orderBy(Note.c.id)
    .options(starredBy(viewer))
    .load(LATEST_COMMENTS)
    .plain()
    .page({ first: PAGE_SIZE, after });
}

export function read({ session, viewer }: Visit, id: number): Promise<Shown> {
  return session.query(Note).filterBy({ id }).options(starredBy(viewer)).load(LATEST_COMMENTS).plain().one();
}

export async function create(visit: Visit, values: Omit<InferInsert<typeof Note>, "tenant">): Promise<Shown> {
  const note = visit.session.add(new Note({ ...values, tenant: visit.tenant }));
  await visit.session.flush();
  return read(visit, note.id);
}

export async function change(visit: Visit, id: number, changes: InferUpdate<typeof Note>): Promise<Shown> {
  (await visit.session.getOne(Note, id)).$set(changes);
  return read(visit, id);
}

export async function comment(visit: Visit, id: number, text: string): Promise<Shown> {
  (await visit.session.getOne(Note, id)).$add("comments", new Comment({ author: visit.viewer, text }));
  return read(visit, id);
}

/** An upsert, so that a double click is harmless. */
export async function star(visit: Visit, id: number): Promise<Shown> {
  const note = await visit.session.getOne(Note, id);
  await visit.session.upsert(Star, { noteId: note.id, viewer: visit.viewer });
  // The star may be another request's, and newer than what this transaction can see.
  return { ...(await read(visit, id)), starred: true };
}
