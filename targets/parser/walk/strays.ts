import { matchAt, spaceEnd, wordEnd } from "../scan/characters";
import { replace } from "../scan/cursor";
import { strayEnd } from "../scan/stray";
import type { Reader } from "./reader";

const COLON_STAND_IN = /^(?:=>?|;|：)$/;
const COMMA_STAND_IN = /^[;，、]$/;
const ENCLOSED = /\([^()\r\n]{0,200}\)|<[\w -]{1,60}>/y;

/** Takes characters that begin no token, or punctuation that has no place here. */
export function onStray(reader: Reader): void {
  const { cursor, state } = reader;
  const { text, at } = cursor;
  const end = (cursor.at = strayEnd(text, at));
  const stray = text.slice(at, end);
  if (state === "colon" && COLON_STAND_IN.test(stray)) {
    cursor.report("missing-colon", at, end, false, replace(at, end, ":"), "replaced");
    reader.state = "value";
  } else if (
    state === "separator" &&
    COMMA_STAND_IN.test(stray) &&
    !"]}".includes(text.charAt(spaceEnd(text, end)))
  ) {
    const fix = replace(at, end, "");
    cursor.report("missing-comma", at, end, false, fix, "replaced");
    reader.standIn = fix.edits[0];
    reader.state = "item";
  } else {
    const variant =
      stray === ":" && cursor.place === "array" && text[at - 1] === '"' ? "property" : undefined;
    if (!reader.excused) {
      cursor.report("unexpected-character", at, end, false, undefined, variant).expected =
        reader.expectation();
    }
    // What it encloses or what clings to it, as in `(1, 2)` or `#fff`, is part of the same mistake.
    const enclosed = matchAt(ENCLOSED, text, at);
    if (enclosed) cursor.at = at + enclosed.length;
    else if (matchAt(/(?!true|false|null)\p{L}/uy, text, end)) cursor.at = wordEnd(text, end);
    reader.excused = true;
  }
}
