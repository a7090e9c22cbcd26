/** Traits of single strings, keys and numbers. */
import { nameOf } from "../dialects/reading";
import { INHERITED_NAMES } from "../strings";
import type { Span } from "../tree";
import type { Spot } from "./spot";

/** From this length, count or depth on, size itself is a trait. */
export const LARGE = 8;
const MAX_SPOTS = 200;
const UNIT =
  /\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\["\\/bfnrt]|[^\0-~]/gu;
/** Characters with a second meaning. Those that code treats together share a name. */
const MARKED: Record<number, string> = {
  0x00: "NUL",
  0x7f: "U+007F",
  0x2028: "U+2028 or U+2029",
  0x2029: "U+2028 or U+2029",
  0xfeff: "U+FEFF",
  0xfffd: "U+FFFD",
  0xfffe: "U+FFFE or U+FFFF",
  0xffff: "U+FFFE or U+FFFF",
};

function characterTrait(codePoint: number): string | undefined {
  if (codePoint in MARKED) return `character:${MARKED[codePoint]}`;
  if (codePoint < 0x80) return codePoint < 0x20 ? "escaped-control" : undefined;
  return codePoint < 0x800 ? "two-byte" : codePoint < 0x10000 ? "three-byte" : "four-byte";
}

function unitTraits(unit: string): (string | undefined)[] {
  if (unit[0] !== "\\") {
    return unit.isWellFormed() ? ["non-ascii", characterTrait(unit.codePointAt(0)!)] : ["raw-surrogate"];
  }
  if (unit.length === 2) return ["escape", unit === "\\n" ? undefined : `escape:${unit}`];
  const code = parseInt(unit.slice(2, 6), 16);
  const spelling = ["unicode-escape", /[A-F]/.test(unit) ? "upper-hex" : undefined];
  if (unit.length === 12) return [...spelling, "surrogate-pair"];
  if (code >= 0xdc00 && code <= 0xdfff) return [...spelling, "lone-low"];
  if (code >= 0xd800 && code < 0xdc00) return [...spelling, "lone-high"];
  return [...spelling, code > 0x7f ? "non-ascii" : undefined, characterTrait(code)];
}

/** A unit without one trait, and with as many of its others as it can keep. */
function unitRepair(unit: string, trait: string): string {
  if (trait === "upper-hex") return unit.toLowerCase();
  if (!unit.startsWith("\\u") || trait === "unicode-escape") return "a";
  return /[A-F]/.test(unit) ? "\\u004A" : "\\u0061";
}

/** The value of a string or a key, in any dialect's spelling. Empty if its escapes are valid in none. */
export function valueOf(literal: string): string {
  return literal[0] === "'" || literal.includes("\\") ? nameOf(literal) : literal.replace(/^"|"$/g, "");
}

function keyTrait(key: string): string | undefined {
  if (key === "") return "empty-key";
  if (key === "__proto__") return "proto-key";
  if (INHERITED_NAMES.includes(key)) return "inherited-key";
  return /^\d+$/.test(key) ? "numeric-key" : undefined;
}

/** A key with no quotes can be as special as one with them. Its repair has none either. */
export function addBareKeySpot(spots: Spot[], text: string, { start, end }: Span): void {
  const name = valueOf(text.slice(start, Math.min(end, start + 200)));
  const trait = /^\D/.test(name) && keyTrait(name);
  if (trait) spots.push({ trait, start, end, repair: "a".repeat(2 + (name.length % 6)) });
}

/** Adds the traits of one string literal. */
export function addStringSpots(spots: Spot[], text: string, { start, end }: Span, isKey: boolean): void {
  const literal = text.slice(start, end);
  // Equal strings get equal repairs, and others mostly do not, so a repair neither makes nor ends a duplicate key.
  const plainLength = 2 + ((literal.length + (literal.codePointAt(1) ?? 0)) % 6);
  const whole = (trait: string): number =>
    spots.push({ trait, start, end, repair: `"${"a".repeat(plainLength)}"` });
  const most = spots.length + MAX_SPOTS;
  for (const match of literal.matchAll(UNIT)) {
    if (spots.length > most) break;
    const span = { start: start + match.index, end: start + match.index + match[0].length };
    for (const trait of unitTraits(match[0])) {
      if (trait) spots.push({ trait, ...span, repair: unitRepair(match[0], trait) });
    }
  }
  if (literal.length > 1000) return void whole("long-string");
  const value = valueOf(literal);
  const special = isKey ? keyTrait(value) : literal === '""' ? "empty-string" : undefined;
  const plain = literal.slice(1, -1).replace(UNIT, "");
  if (special && (value !== "" || literal === '""')) whole(special);
  else if (new Set(plain.match(/[a-z]/gi)).size >= 3 && plain.length <= 80) whole(`word:${value}`);
  else if (value.length >= LARGE) whole("long-string");
  if (!special && /[^a0\0-\x1f]/.test(plain)) whole(isKey ? "key-text" : "text");
}

const NUMBER = /^(-?)(\d+)(?:\.(\d+))?(?:([eE])([+-]?)(\d+))?$/;

/** The traits of a number literal. */
export function numberTraits(literal: string): string[] {
  const [, minus, whole, fraction = "", mark, sign, power = ""] = NUMBER.exec(literal) ?? [];
  if (whole === undefined) return [];
  const value = Math.abs(Number(literal));
  const isZero = !/[1-9]/.test(whole + fraction);
  const tests = {
    zero: literal === "0",
    "negative-zero": minus !== "" && isZero,
    negative: minus !== "",
    fraction: fraction !== "",
    exponent: mark !== undefined,
    "upper-exponent": mark === "E",
    "plus-exponent": sign === "+",
    "minus-exponent": sign === "-",
    "padded-exponent": /^0./.test(power),
    "many-digits": literal.length >= LARGE,
    "unsafe-integer": /^-?\d+$/.test(literal) && value > Number.MAX_SAFE_INTEGER,
    overflow: value === Infinity,
    underflow: !isZero && value < 2.2250738585072014e-308,
  };
  return Object.entries(tests).flatMap(([trait, holds]) => (holds ? trait : []));
}

/** Adds the traits of one number literal. */
export function addNumberSpots(spots: Spot[], text: string, span: Span): void {
  for (const trait of numberTraits(text.slice(span.start, span.end)))
    spots.push({ trait, ...span, repair: "1" });
}
