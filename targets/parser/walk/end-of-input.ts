import { closerOf } from "./brackets";
import type { Reader } from "./reader";

/** Reports an input that ends too soon, as one fault whose fix closes everything. */
export function endOfInput(reader: Reader): void {
  const { cursor, top, state, previousEnd, comma, stack, visitor } = reader;
  const end = cursor.text.length;
  if (!top) {
    if (state === "end" || reader.excused) return;
    // Removing an unterminated comment would leave nothing.
    if (cursor.cutShort) cursor.cutShort.fix = undefined;
    else
      cursor.report("empty-input", end, end, false, undefined, end > 0 ? "blank" : undefined).expected =
        "a value";
    return;
  }
  const fault = cursor.cutShort ?? cursor.report("unexpected-end", end, end);
  if (fault.code === "unexpected-end") fault.variant = undefined;
  fault.expected ??= reader.expectation();
  fault.related = top.start;
  const filler = state === "colon" ? ":null" : state === "value" ? "null" : "";
  const closing = filler + stack.map(closerOf).reverse().join("");
  const edits = (fault.fix ??= { edits: [], guess: true }).edits;
  if (comma >= 0) edits.push({ offset: comma, end: comma + 1, text: "" });
  edits.push({ offset: previousEnd, end: previousEnd, text: closing });
  edits.sort((a, b) => a.offset - b.offset || a.end - b.end);
  if (filler) visitor?.scalar(null, previousEnd, previousEnd);
  for (let depth = stack.length; visitor && depth > 0; depth--) visitor.close(end, false);
}
