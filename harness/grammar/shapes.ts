/** Large inputs, as patterns: each shape takes a count and grows in one direction. */
import { COUNTER } from "../../corpus/input";
import type { Pattern } from "../../corpus/records";

export type Shape = (count: number) => Pattern;

/** One piece, repeated between two others. */
export const around =
  (before: string, piece: string, after: string): Shape =>
  (count) =>
    (
      [
        [before, 1],
        [piece, count],
        [after, 1],
      ] as Pattern
    ).filter(([text]) => text !== "");

const both =
  (before: string, first: string, middle: string, second: string, after: string): Shape =>
  (count) =>
    (
      [
        [before, 1],
        [first, count],
        [middle, 1],
        [second, count],
        [after, 1],
      ] as Pattern
    ).filter(([text]) => text !== "");

/** An object of many distinct keys. */
export const MEMBERS = around("{", `"k${COUNTER}":0,`, '"":1}');

/** Deep nesting, which is tried first since most parsers recurse. */
export const NESTED: readonly Shape[] = [
  both("", "[", "", "]", ""),
  both("", '{"a":', "0", "}", ""),
  both("", '[{"a":', "0", "}]", ""),
];

/** One token that goes on and on. Work inside built-ins needs these to be very long before it shows. */
export const LONG_TOKENS: readonly Shape[] = [
  around('["', "a", '"]'),
  around('{"', "a", '":0}'),
  around("[", " ", "0]"),
  around("[0.", "1", "]"),
  around('["', "\\n", '"]'),
];

/** A long array. */
export const WIDE = around("[", "0,", "1]");

/** Valid documents whose meaning is checked at every size where a buffer or counter might run over. */
export const SIZED: readonly Shape[] = [
  ...NESTED,
  ...LONG_TOKENS,
  WIDE,
  around("[", "1", "]"),
  around("[0.", "0", "1]"),
  around("[1e", "0", "1]"),
  ...["\\n", "\\u0041", "\u00e9", "\u{1f600}", "\\ud83d\\ude00"].map((unit) =>
    around('["', "a", `${unit}b"]`),
  ),
  around('["\\n', "a", 'b"]'),
  around('["', "\u20ac", '"]'),
  around("[", "[],", "{}]"),
  around("[", "\n", "0]"),
  both('{"', "a", 'b":0,"', "a", 'c":1}'),
  both('{"a":', "[", "0", "]", ',"b":1}'),
  both("[", '{"a":', "0", "}", ",1]"),
  MEMBERS,
];

/** Invalid documents whose one fault comes late, after any fast path, buffer or bit stack has filled. */
export const SIZED_FAULTS: readonly Shape[] = [
  around('["', "a", '\t"]'),
  around('["', "a", '\\x"]'),
  around("[", "0,", "]"),
  around("[]", " ", "x"),
  around("[0", "1", "]"),
  both('{"a":', "[", "0", "]", "]"),
  both("[", '{"a":', "0", "}", "}"),
  both("[", "[", "0", "]", ""),
];

const IN_STRINGS = [
  "a",
  "\\\\",
  '\\"',
  "\\n",
  "\\u0041",
  "\\ud83d\\ude00",
  "\\ud800",
  "\u00e9",
  "\u{1f600}",
  " ",
  "1",
  "/",
];
const ITEMS = ["0", '"a"', '"\\n"', "[]", "{}", "null", "-1.5e1", '{"a":0}', "12345678901234567890", "\n0"];

/** Shapes that are pumped to see how cost grows: whole, and cut off, where a search runs to the end in vain. */
export const PUMPED: readonly Shape[] = [
  ...IN_STRINGS.flatMap((piece) => [around('["', piece, '"]'), around('"', piece, "")]),
  ...ITEMS.map((item) => around("[", `${item},`, "0]")),
  around("[", '{"a":"\\n", "\\t":-1.5,"\u00e9":[true,{}],"b":null},', "0]"),
  // Work done for each value in proportion to the key above it.
  both('{"', "a", '":[', "0,", "0]}"),
  both('["', "a", '",', "0,", "0]"),
  both("[", " ", "", "0,", "0]"),
  both("", "[", "", "]", ""),
  both("", '{"a":', "0", "}", ""),
  around("{", '"a":0,', '"b":0}'),
  MEMBERS,
  around("[", `"${COUNTER}",`, "0]"),
  around("[", `{"k${COUNTER}":0},`, "0]"),
  around('{"', "a", '":0}'),
  around('{"', "\\n", '":0}'),
  around("[", "0,", ""),
  around("[", "\n", "x"),
  around("", "[", ""),
  ...[" ", "\n", "\r\n", "\t"].flatMap((space) => [
    around("[", space, "0]"),
    around("[0]", space, ""),
    around("[0", space, "x"),
  ]),
  ...["[1", "[0.", "[1e"].flatMap((start) => [
    around(start, "1", "]"),
    around(start, "0", "1]"),
    around(start, "1", "x]"),
  ]),
  ...["a", "-", ",", "/**/", "/*", "//\n", '"', "]"].map((piece) => around("[", piece, "0]")),
];

/** A piece harvested from the target, pumped inside and outside a string. */
export function pumpedWord(content: string, word: string): Shape[] {
  return [around('["', content, '"]'), around("[", word, "]")];
}
