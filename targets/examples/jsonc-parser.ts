/** An adapter for a parser that never throws: jsonc-parser recovers, and lists its errors in an array. */
import * as jsonc from "jsonc-parser";

export const dialect = "jsonc";

/** Returns the value, or throws the first error that was listed. */
export function parse(text: string): unknown {
  const errors: jsonc.ParseError[] = [];
  const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const { error, offset } = errors[0];
  throw Object.assign(new SyntaxError(jsonc.printParseErrorCode(error)), { offset });
}
