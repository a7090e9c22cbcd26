import { listFaults } from "./faults";
import { readStrict, REFUSED } from "./fast-path";
import { DEFAULT_LIMITS } from "./limits";

export { CODES, type Code } from "./codes";

/** Parses strict JSON. A refusal is a `SyntaxError` with a `code` and an `offset`. */
export function parse(text: string): unknown {
  const value = readStrict(text, DEFAULT_LIMITS, false);
  if (value !== REFUSED) return value;
  const { code, offset } = listFaults(text, { max: 1 })[0] ?? { code: "nesting-limit", offset: 0 };
  throw Object.assign(new SyntaxError(code), { code, offset });
}
