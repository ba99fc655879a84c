import { InvalidCursorError, InvalidValueError, NoResultError, StaleDataError, UniqueViolationError } from "alkahest";
import { HTTPException } from "hono/http-exception";

/** In the shape in which the validator reports its issues. */
function refusal(status: number, message: string, path: readonly string[] = []): Response {
  return Response.json({ success: false, error: [{ message, path }] }, { status });
}

/** What the client is told, or undefined for a fault of ours. A database's own message stays on the server. */
export function answerTo(error: unknown): Response | undefined {
  if (error instanceof HTTPException) return refusal(error.status, error.message);
  if (error instanceof NoResultError) return refusal(404, "There is no such note.");
  if (error instanceof StaleDataError) return refusal(409, "The note has changed since you read it.");
  if (error instanceof InvalidCursorError) return refusal(400, "That is no cursor of this list.", ["after"]);
  if (error instanceof InvalidValueError) return refusal(400, "A value does not fit.");
  if (!(error instanceof UniqueViolationError)) return undefined;
  const taken = error.attributes.filter((key) => key !== "tenant");
  return refusal(409, `${taken.join(" with ")} is taken.`, taken.slice(0, 1));
}
