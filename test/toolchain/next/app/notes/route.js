import { Session } from "alkahest";
import { engine, registry } from "../../db.js";
import { Note } from "../../models.js";

export const dynamic = "force-dynamic";

export async function GET() {
  await registry.createAll(engine);
  const session = new Session(engine);
  try {
    const note = session.add(new Note());
    await session.commit();
    return new Response(note.body);
  } finally {
    await session.close();
  }
}
