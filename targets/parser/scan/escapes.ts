import type { Fault } from "../fault";
import { isDigit, matchAt } from "./characters";
import { type Cursor, replace } from "./cursor";

const HEX_DIGITS = /[\da-fA-F]{0,4}/y;
const BRACED = /\\u\{(?:10|0?[\da-fA-F])?[\da-fA-F]{1,4}\}/y;
const CONTINUATION = /\r\n|[\n\r\u2028\u2029]/y;
const ESCAPE =
  /\\(?:u[\da-fA-F]{4}|u\{(?:10|0?[\da-fA-F])?[\da-fA-F]{1,4}\}|x[\da-fA-F]{2}|\r\n|0(?!\d)|[^])/g;
const MEANINGS = new Map(
  Object.entries({
    b: "\b",
    f: "\f",
    n: "\n",
    r: "\r",
    t: "\t",
    v: "\v",
    '"': '"',
    "'": "'",
    "/": "/",
    "\\": "\\",
  }),
);

/** Spells text as the content of a JSON string. */
export function spell(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** The length of the JSON escape whose backslash is at `at`, or 0 if there is none before `end`. */
export function escapeLength(text: string, at: number, end: number): number {
  if (at + 1 >= end) return 0;
  const letter = text[at + 1];
  if (letter === "u") return hexDigits(text, at + 2) === 4 ? 6 : 0;
  return '"\\/bfnrt'.includes(letter) ? 2 : 0;
}

function hexDigits(text: string, at: number): number {
  return matchAt(HEX_DIGITS, text, at)?.length ?? 0;
}

/** Reports the backslash at `at`, which starts no JSON escape. The fault ends where reading goes on. */
export function reportEscape(cursor: Cursor, at: number, limit: number, inPath: boolean): Fault {
  const { text } = cursor;
  const letter = text[at + 1];
  const code = letter === "u" ? "invalid-unicode-escape" : "invalid-escape";
  const continuation = matchAt(CONTINUATION, text, at + 1);
  if (continuation) {
    const end = Math.min(limit, at + 1 + continuation.length);
    return cursor.report(code, at, end, true, replace(at, end, ""), "continuation");
  }
  let end = Math.min(limit, at + ((text.codePointAt(at + 1) ?? 0) > 0xffff ? 3 : 2));
  let json5 = true;
  let javascript = letter === "v" || letter === "'";
  if (letter === "u") {
    const braced = matchAt(BRACED, text, at);
    end = at + (braced?.length ?? 2 + hexDigits(text, at + 2));
    json5 = false;
    javascript = braced !== undefined;
  } else if (letter === "x") {
    json5 = javascript = hexDigits(text, at + 2) >= 2;
    if (json5) end += 2;
  } else if (isDigit(text.charCodeAt(at + 1))) {
    json5 = javascript = letter === "0" && !isDigit(text.charCodeAt(at + 2));
  }
  const source = text.slice(at, end);
  if (inPath && letter !== "'") {
    return cursor.report(code, at, end, json5, replace(at, end, spell(source)), "windows-path");
  }
  if (!javascript) {
    return cursor.report(code, at, end, json5, letter === "u" ? undefined : replace(at, end, spell(source)));
  }
  const respelled = spell(unescape(source, false));
  const fault = cursor.report(code, at, end, json5, replace(at, end, respelled), "javascript");
  fault.detail = respelled;
  return fault;
}

/**
 * The value of a string's content, with the escapes of JSON and of JavaScript.
 * @param dropBackslash - Whether an unknown escape such as `\q` means `q`, as in JSON5, or stays as it is.
 */
function unescape(content: string, dropBackslash: boolean): string {
  if (!content.includes("\\")) return content;
  return content.replace(ESCAPE, (escape: string, offset: number) => {
    const letter = escape[1];
    if ("\n\r\u2028\u2029".includes(letter)) return "";
    if (escape.length > 2) return String.fromCodePoint(parseInt(escape.slice(escape[2] === "{" ? 3 : 2), 16));
    if (letter === "0" && !isDigit(content.charCodeAt(offset + 2))) return "\0";
    return MEANINGS.get(letter) ?? (dropBackslash ? letter : escape);
  });
}

/** The value of the string that the cursor has just read from `start`. */
export function stringValue(cursor: Cursor, start: number): string {
  const content = cursor.text.slice(start + 1, cursor.contentEnd);
  const json5 = cursor.options.dialect === "json5";
  if (json5 || !cursor.windowsPath) return unescape(content, json5);
  return content.replace(/\\(?:u[\da-fA-F]{4}|[^])/g, (escape: string, offset: number) =>
    offset > 0 && (escape.length > 2 || "\\\"'/\n".includes(escape[1])) ? unescape(escape, false) : escape,
  );
}
