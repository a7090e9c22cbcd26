import type { Check, Failure } from "../../corpus/records";

/** What tells a bug's failures from other failures on the same input, without minimizing anything. */
export interface Mark {
  check: Check;
  code?: string;
  /** Where a wrong value differs. */
  path?: string;
  /** An exception's type and message. Only the type has to match, since Node rewords its messages. */
  error?: string;
  /** The function that throws it. */
  site?: string;
}

/** An endless loop that allocates meets whichever limit is nearer, so these checks stand in for each other. */
const RUNAWAY: readonly Check[] = ["hang", "out-of-memory"];

const typeOf = (error?: string): string | undefined => error?.split(":", 1)[0];

/** The mark of a failure or a finding. */
export function markOf({ check, code, path, observed, stack }: Failure): Mark {
  if (check !== "exception") return { check, code, path: check === "wrong-value" ? path : undefined };
  const site = stack?.[0]?.function;
  return { check, error: observed, site: site?.startsWith("(") ? undefined : site };
}

/** Whether `failure` shows the bug that `mark` describes. */
export function bearsMark(failure: Failure, mark: Mark): boolean {
  if (RUNAWAY.includes(mark.check)) return RUNAWAY.includes(failure.check);
  if (mark.check === "superlinear" && failure.check === "hang") return true;
  const found = markOf(failure);
  if (found.check !== mark.check || typeOf(found.error) !== typeOf(mark.error)) return false;
  // Compilers name functions in their own ways, so the very same message counts wherever it is thrown.
  if (mark.error !== undefined) return found.error === mark.error || found.site === mark.site;
  return found.code === mark.code && found.path === mark.path;
}
