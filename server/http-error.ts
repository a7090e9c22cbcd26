import type { z } from "zod";

/** A refusal with its status. The message is shown to the client, so it names the cause. */
export class HttpError extends Error {
  override readonly name = "HttpError";

  constructor(
    readonly status: number,
    cause: string,
    readonly remedy?: string,
  ) {
    super(cause);
  }
}

/** Quotes part of a request for a message, cut short so that a refusal is never as large as its request. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** Checks a query or a body against its schema, and refuses it with a 400 that names the field. */
export function validate<T>(schema: z.ZodType<T>, data: unknown): T {
  const result = schema.safeParse(data ?? {});
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (issue.code === "unrecognized_keys") throw new HttpError(400, `Unknown field ${quoted(issue.keys[0])}.`);
  const field = issue.path.length > 0 ? quoted(issue.path.join(".")) : "request";
  throw new HttpError(400, `Bad ${field}: ${issue.message.replace(/^Invalid \w+: /, "")}.`);
}
