/** jsonhound's own parser as a target, named `reference`. It tolerates nothing. */
import { parse as parseJson } from "./parser";
import { DEFAULT_LIMITS, NO_LIMITS } from "./parser/limits";

export const dialect = "json";

/** Parses with the defaults, which is what users run, but lifts the limits for a text that could reach one. */
export function parse(text: string): unknown {
  return text.length > DEFAULT_LIMITS.maxDepth ? parseJson(text, NO_LIMITS) : parseJson(text);
}
