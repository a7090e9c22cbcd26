import type { Check, Failure } from "../../corpus/records";

/** What tells a bug's failures from other failures on the same input, without minimizing anything. */
export interface Mark {
  check: Check;
  code?: string;
  /** Where a wrong value differs. */
  path?: string;
  /** The type of an exception. */
  error?: string;
  /** The function that throws it. */
  site?: string;
}

/** An endless loop that allocates meets whichever limit is nearer, so these checks stand in for each other. */
const RUNAWAY: readonly Check[] = ["hang", "out-of-memory"];

/** The mark of a failure or a finding. */
export function markOf({ check, code, path, observed, stack }: Failure): Mark {
  if (check !== "exception") return { check, code, path: check === "wrong-value" ? path : undefined };
  const site = stack?.[0]?.function;
  return {
    check,
    code,
    error: /\b\w*Error\b/.exec(observed)?.[0],
    // Compilers and call sites differ in how they qualify a function's name, and agree on its last part.
    site: site && /(?:^|[. ])([\w$#]+)$/.exec(site)?.[1],
  };
}

/** Whether `failure` shows the bug that `mark` describes. */
export function bearsMark(failure: Failure, mark: Mark): boolean {
  if (RUNAWAY.includes(mark.check)) return RUNAWAY.includes(failure.check);
  if (mark.check === "superlinear" && failure.check === "hang") return true;
  const found = markOf(failure);
  return (["check", "code", "path", "error", "site"] as const).every(
    (key) => mark[key] === undefined || mark[key] === found[key],
  );
}
