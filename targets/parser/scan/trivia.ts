import { isBlank, isJson5Space, isLineBreak, isSpace, wordCharacterLength } from "./characters";
import { type Cursor, guess, replace } from "./cursor";

/** Moves past whitespace and comments of every kind. Returns the next code unit, or -1 at the end. */
export function skipTrivia(cursor: Cursor): number {
  const { text } = cursor;
  while (cursor.at < text.length) {
    const unit = text.charCodeAt(cursor.at);
    if (isSpace(unit)) cursor.at++;
    else if (unit === 0x2f || unit === 0x23) {
      if (!scanComment(cursor)) return unit;
    } else if (isBlank(unit)) scanInvalidSpace(cursor);
    else return unit;
  }
  return -1;
}

/** Reads a byte order mark, or a run of one character that only looks like whitespace. */
export function scanInvalidSpace(cursor: Cursor): void {
  const { text, at: start } = cursor;
  const unit = text.charCodeAt(start);
  let end = start + 1;
  if (unit === 0xfeff && start === 0) {
    cursor.report("bom", 0, 1, true, replace(0, 1, ""));
  } else {
    while (text.charCodeAt(end) === unit) end++;
    // A separator may be what ends a line comment, so it has to stay a line break.
    const space = unit === 0x2028 || unit === 0x2029 ? "\n" : " ";
    const fix = replace(start, end, space.repeat(end - start));
    cursor.report("invalid-whitespace", start, end, isJson5Space(unit), fix);
  }
  cursor.at = end;
}

/** Tells whether a comment starts at `at`. A `#` counts only before a space, since `#fff` is no comment. */
export function startsComment(text: string, at: number): boolean {
  const next = text[at + 1];
  return text[at] === "/" ? next === "/" || next === "*" : text[at] === "#" && next === " ";
}

/** Reads a comment, if one starts here. */
export function scanComment(cursor: Cursor): boolean {
  const { text, at: start } = cursor;
  if (!startsComment(text, start)) return false;
  let end = start + 2;
  if (text[start + 1] === "*") {
    end = text.indexOf("*/", end) + 2;
    if (end === 1) {
      cursor.at = end = text.length;
      cursor.cutShort = cursor.report("unterminated-comment", start, end, false, guess(start, end, ""));
      return true;
    }
  } else {
    const separatorsEndIt = cursor.options.dialect !== "jsonc";
    for (; end < text.length; end++) {
      const unit = text.charCodeAt(end);
      if (isLineBreak(unit) || (separatorsEndIt && (unit === 0x2028 || unit === 0x2029))) break;
    }
  }
  // Removing the comments from `1/**//**/2` must not make twelve.
  const joins = start > 0 && !isSpace(text.charCodeAt(start - 1)) && wordCharacterLength(text, end) > 0;
  const gap = joins && !"[{,:".includes(text[start - 1]) ? " " : "";
  const hash = text[start] === "#";
  cursor.report("comment", start, end, !hash, replace(start, end, gap), hash ? "hash" : undefined);
  cursor.at = end;
  return true;
}
