/** An adapter for a parser that returns a syntax tree. */
import { evaluate, parse as parseTree } from "@humanwhocodes/momoa";

export const dialect = "json";

/** Returns the value that the tree stands for. */
export function parse(text: string): unknown {
  return evaluate(parseTree(text, { mode: "json" }));
}
