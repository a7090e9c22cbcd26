import { matchAt } from "../scan/characters";
import { guess, replace } from "../scan/cursor";
import type { Reader } from "./reader";
import { onStray } from "./strays";

const VALUE_AHEAD = /[[{]|(?:[\w.+-]{1,40}|"[^"\\\r\n]{0,200}") {0,8}[,}]/y;

/** Takes a comma. */
export function onComma(reader: Reader): void {
  const { cursor, top } = reader;
  const { text, at } = cursor;
  if (!top) return onStray(reader);
  cursor.at++;
  if (reader.state === "item" && !reader.excused) {
    const fault = cursor.report("extra-comma", at, at + 1, false, replace(at, at + 1, ""));
    fault.expected = top.isObject ? "a key" : "a value";
    return;
  }
  if (reader.state === "colon" && commaIsColon(reader, at)) {
    cursor.report("missing-colon", at, at + 1, false, guess(at, at + 1, ":"), "replaced");
    reader.state = "value";
    return;
  }
  if (reader.state === "value" && text[at - 1] === ":" && commaIsColon(reader, at)) {
    cursor.report("extra-comma", at, at + 1, false, guess(at, at + 1, "")).expected = "a value";
    return;
  }
  supplyValue(reader, at);
  reader.state = "item";
  reader.comma = at;
  reader.excused = false;
}

/** Whether a value follows the comma, and not the next key: `{"a", 1}`. */
function commaIsColon(reader: Reader, at: number): boolean {
  return (
    matchAt(/, {0,8}(?:[[{]|(?:[\d.-]{1,40}|true|false|null) {0,8}[,}])/y, reader.cursor.text, at) !==
    undefined
  );
}

/** Takes a colon. */
export function onColon(reader: Reader): void {
  const { cursor } = reader;
  const { at } = cursor;
  if (reader.state === "item" && reader.top?.isObject) {
    if (!reader.excused) cursor.report("missing-key", at, at + 1);
    reader.visitor?.key("", at, at);
    reader.comma = -1;
  } else if (reader.state !== "colon") return onStray(reader);
  cursor.at++;
  reader.state = "value";
  reader.excused = false;
}

/** Goes on as if the comma before this item were there. */
export function supplyComma(reader: Reader): void {
  const { cursor, previousEnd } = reader;
  if (reader.top?.isObject && matchAt(VALUE_AHEAD, cursor.text, cursor.at)) {
    // Reading a second value as a key would add faults that are not there.
    if (!reader.excused)
      cursor.report("missing-comma", cursor.at, cursor.at + 1, false, undefined, "keyless");
    reader.visitor?.key("", cursor.at, cursor.at);
    reader.state = "value";
    return;
  }
  reader.state = "item";
  if (reader.excused) return;
  const fix = replace(previousEnd, previousEnd, ",");
  const variant = reader.top?.isObject ? "object" : undefined;
  const fault = cursor.report("missing-comma", cursor.at, characterEnd(reader), false, fix, variant);
  fault.related = previousEnd;
}

/** Goes on as if the colon before this value were there. */
export function supplyColon(reader: Reader): void {
  const { cursor, previousEnd } = reader;
  reader.state = "value";
  if (reader.excused) return;
  const fix = replace(previousEnd, previousEnd, ":");
  cursor.report("missing-colon", cursor.at, characterEnd(reader), false, fix);
}

/** Completes a property that the comma or bracket at `at` ends too soon. */
export function supplyValue(reader: Reader, at: number): void {
  const { cursor, state, previousEnd } = reader;
  if (state !== "colon" && state !== "value") return;
  reader.visitor?.scalar(null, previousEnd, previousEnd);
  if (reader.excused) return;
  const fix = guess(previousEnd, previousEnd, state === "colon" ? ":null" : "null");
  const fault =
    state === "colon"
      ? cursor.report("missing-colon", at, at + 1, false, fix, "alone")
      : cursor.report("missing-value", at, at + 1, false, fix);
  fault.expected = reader.expectation();
}

function characterEnd(reader: Reader): number {
  const { text, at } = reader.cursor;
  return at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);
}
