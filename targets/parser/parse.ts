import { readStrict, REFUSED } from "./fast/read-strict";
import { type Input, NO_OPTIONS, type ReadOptions, settle } from "./options";
import { type ErrorOptions, refuseIfInvalid } from "./parse-error";
import { revive, type Reviver } from "./revive";
import { findFaults, openSource } from "./source";
import { ValueBuilder } from "./value-builder";

/** The options of {@link parse}. */
export interface ParseOptions extends ReadOptions, ErrorOptions {
  reviver?: Reviver;
}

/**
 * Parses a document. Without options it gives the verdict and the value of `JSON.parse`, within the limits.
 * @param optionsOrReviver - A function is taken as the reviver, so that this can stand in for `JSON.parse`.
 * @throws JsonParseError with the first error.
 */
export function parse(input: Input, optionsOrReviver?: ParseOptions | Reviver | null): unknown {
  const options: ParseOptions =
    typeof optionsOrReviver === "function" ? { reviver: optionsOrReviver } : (optionsOrReviver ?? NO_OPTIONS);
  const value = readValue(input, options);
  return options.reviver ? revive(value, options.reviver) : value;
}

function readValue(input: Input, options: ParseOptions): unknown {
  const settings = settle(options);
  const source = openSource(input, settings);
  const { text } = source;
  // The fast path sees no bytes and counts no tokens. A text has no more tokens than characters.
  const checkFirst =
    source.faults.length > 0 || source.cutIn !== undefined || text.length > settings.limits.maxTokens;
  if (checkFirst) refuseIfInvalid(source, settings, options);

  const { duplicateKeys = "last", dangerousKeys = "keep" } = options;
  const value = readStrict(text, settings.limits, duplicateKeys !== "last" || dangerousKeys !== "keep");
  if (value !== REFUSED) return value;

  if (!checkFirst) refuseIfInvalid(source, settings, options);
  const builder = new ValueBuilder(options);
  findFaults(source, settings, { warnings: false, max: Infinity }, builder);
  return builder.value;
}
