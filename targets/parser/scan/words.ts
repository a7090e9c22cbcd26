import { isDigit, isLineBreak, isSpace, matchAt, wordCharacterLength, wordEnd } from "./characters";
import { type Cursor, guess, replace } from "./cursor";
import { checkMagnitude, numberEnd, readLooseNumber } from "./numbers";

/** A value that is not an array or an object. */
export type Scalar = string | number | boolean | null;

const LITERALS = new Map<string, Scalar>([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const FOREIGN_NULLS = new Set(["none", "nil", "undefined"]);
const CUT_NUMBER = /^-?(?:(?:0|[1-9]\d*)(?:\.|(?:\.\d+)?[eE][+-]?))?$/;
const JAVASCRIPT_NUMBER = /^(-?)(0[bB][01]+|0[oO][0-7]+|[1-9]\d*(?:_\d+)*)n?$/;
const ARGUMENTS = /\([^()\r\n]{0,200}\)/y;
const LONE_CLOSING_QUOTE = /"(?= {0,8}(?:[,\]}\r\n]|$))/y;

/** The end of the JSON number or literal that starts at `start`, or `start` if there is none. */
export function scalarEnd(text: string, start: number): number {
  const unit = text.charCodeAt(start);
  const literal = unit === 0x74 ? "true" : unit === 0x66 ? "false" : unit === 0x6e ? "null" : undefined;
  if (literal === undefined) return numberEnd(text, start);
  return text.startsWith(literal, start) ? start + literal.length : start;
}

/**
 * Reads the number, literal or bare text that starts here, and gives what it most likely means.
 * @param wanted - False if the value will not be used, which saves working it out.
 */
export function scanWord(cursor: Cursor, wanted: boolean): Scalar {
  const { text, at: start } = cursor;
  const validEnd = scalarEnd(text, start);
  if (validEnd === start || wordCharacterLength(text, validEnd) > 0) {
    const value = readBrokenWord(cursor, start, validEnd);
    if (value !== undefined) return value;
  }
  cursor.at = validEnd;
  if (text.charCodeAt(start) > 0x39) return text[start] === "n" ? null : text[start] === "t";
  if (cursor.warnings) checkMagnitude(cursor, start, validEnd, text.slice(start, validEnd));
  return wanted ? Number(text.slice(start, validEnd)) : 0;
}

/** Gives undefined if the word is best read as a valid token up to `validEnd`, and then something else. */
function readBrokenWord(cursor: Cursor, start: number, validEnd: number): Scalar | undefined {
  const { text } = cursor;
  const end = (cursor.at = wordEnd(text, start));
  const word = text.slice(start, end);
  if (end === text.length) {
    const value = readCutWord(cursor, start, word);
    if (value !== undefined) return value;
  }
  const number = readLooseNumber(cursor, start, end);
  if (number !== undefined) return number;
  if (validEnd > start && (cursor.place === "top" || scalarEnd(text, validEnd) === end)) return undefined;
  if (/^[+-]?inf(?:inity)?$|^[+-]?nan$/i.test(word)) {
    cursor.report("non-finite-number", start, end, false, guess(start, end, "null"));
    return /nan/i.test(word) ? NaN : word[0] === "-" ? -Infinity : Infinity;
  }
  const meant = readNearLiteral(cursor, start, word);
  return meant === undefined ? readBareText(cursor, start) : meant;
}

/** Reads the start of a literal, or of a number inside a container, that the end of input cut short. */
function readCutWord(cursor: Cursor, start: number, word: string): Scalar | undefined {
  const literal = [...LITERALS.keys()].find((name) => name.startsWith(word));
  if (literal === undefined && (cursor.place === "top" || !CUT_NUMBER.test(word))) return undefined;
  const end = start + word.length;
  const rest = literal?.slice(word.length) ?? "0";
  cursor.cutShort = cursor.report("unexpected-end", end, end, false, guess(end, end, rest), "top");
  cursor.cutShort.expected = literal === undefined ? "a digit" : "the rest of a literal";
  return literal === undefined ? Number(word + rest) : LITERALS.get(literal);
}

function readNearLiteral(cursor: Cursor, start: number, word: string): Scalar | undefined {
  if (word.length > 9 || matchAt(/ \p{L}|["(]/uy, cursor.text, cursor.at)) return undefined;
  const lower = word.toLowerCase();
  const literal = FOREIGN_NULLS.has(lower)
    ? "null"
    : [...LITERALS.keys()].find((name) => isNear(lower, name));
  if (literal === undefined) return undefined;
  const certain = lower === literal || lower === "none" || lower === "nil";
  const fix = (certain ? replace : guess)(start, cursor.at, literal);
  const variant = lower === "undefined" ? lower : "near";
  cursor.report("invalid-literal", start, cursor.at, false, fix, variant).detail = literal;
  return LITERALS.get(literal);
}

/** Whether at most one letter was added, dropped or changed, or two neighbours swapped. */
function isNear(word: string, literal: string): boolean {
  let same = 0;
  while (same < word.length && word[same] === literal[same]) same++;
  const [a, b] = [word.slice(same), literal.slice(same)];
  return a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1) || a === b[1] + b[0] + b.slice(2);
}

/** Takes everything up to the next delimiter as one piece of text, so that a phrase or a URL is one fault. */
function readBareText(cursor: Cursor, start: number): Scalar {
  const { text } = cursor;
  let end = cursor.at;
  for (let at = end; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (isLineBreak(unit) || ',[]{}"'.includes(text[at]) || text.startsWith("/*", at)) break;
    if (text.startsWith("//", at) && text[at - 1] !== ":") break;
    if (unit === 0x28) at += (matchAt(ARGUMENTS, text, at)?.length ?? 1) - 1;
    if (!isSpace(unit)) end = at + 1;
  }
  const bare = text.slice(start, end);
  const half = matchAt(LONE_CLOSING_QUOTE, text, end) !== undefined;
  cursor.at = half ? end + 1 : end;
  const numeric = !half && (isDigit(text.charCodeAt(start)) || "+-.".includes(text[start]));
  const number = numeric && bare.length < 100 ? JAVASCRIPT_NUMBER.exec(bare) : null;
  const spelling = number ? number[1] + BigInt(number[2].replaceAll("_", "")) : JSON.stringify(bare);
  const code = numeric ? "invalid-number" : "invalid-literal";
  cursor.report(code, start, cursor.at, false, guess(start, cursor.at, spelling), half ? "half" : undefined);
  return number ? Number(spelling) : bare;
}
