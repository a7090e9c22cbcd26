import { isSpace } from "../scan/characters";
import type { Cursor } from "../scan/cursor";
import { scalarEnd } from "../scan/words";

/** Reports all that follows the document, which ended at `documentEnd`, as one fault. */
export function reportTrailingData(cursor: Cursor, documentStart: number, documentEnd: number): void {
  const { text, at } = cursor;
  let end = text.length;
  while (isSpace(text.charCodeAt(end - 1))) end--;
  let variant: string | undefined;
  if (text[at] === "]" || text[at] === "}") variant = "bracket";
  else if (text[at] === "," && at + 1 < end) variant = "list";
  else if (text[at] === ":" && text[documentStart] === '"') variant = "property";
  else if ('{["'.includes(text[at]) || scalarEnd(text, at) > at) {
    const lineEnd = text.indexOf("\n", documentStart);
    variant = lineEnd >= documentEnd && lineEnd < at ? "ndjson" : "documents";
  }
  cursor.report("trailing-data", at, end, false, undefined, variant).related = documentEnd - 1;
}
