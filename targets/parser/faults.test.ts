import JSON5 from "json5";
import { parse as parseJsonc, type ParseError } from "jsonc-parser";
import { CODES } from "./codes";
import { listFaults } from "./faults";
import { attempt, mutants } from "./testdata/mutants";

const texts = mutants(20_000, 1);

/** Each fault as its code and the text of its span. */
const spans = (text: string, warnings = false): string[] =>
  listFaults(text, { warnings }).map(({ code, offset, end }) => `${code} ${text.slice(offset, end)}`.trim());

function expectSameVerdicts(ours: (text: string) => boolean, theirs: (text: string) => boolean): void {
  expect(texts.filter((text) => ours(text) !== theirs(text))).toEqual([]);
  expect(texts.filter(ours).length).toBeGreaterThan(500);
}

describe("on mutated documents", () => {
  test("there is no error exactly when JSON.parse accepts", () => {
    expectSameVerdicts(
      (text) => listFaults(text, { warnings: true }).every(({ code }) => CODES[code].severity === "warning"),
      (text) => attempt(JSON.parse, text) !== undefined,
    );
  });

  test("every fault is JSON5 exactly when json5 accepts", () => {
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    expectSameVerdicts(
      (text) => listFaults(text, { warnings: true }).every((fault) => fault.json5),
      (text) => attempt(JSON5.parse, text) !== undefined,
    );
    warn.mockRestore();
  });

  test("every fault is JSONC exactly when jsonc-parser accepts", () => {
    expectSameVerdicts(
      (text) =>
        listFaults(text, { dialect: "jsonc" }).every(
          ({ code, json5 }) => json5 && CODES[code].dialect === "jsonc",
        ),
      (text) => {
        const errors: ParseError[] = [];
        parseJsonc(text, errors, { allowTrailingComma: true });
        return errors.length === 0;
      },
    );
  });

  test("faults are in order and inside the text, and `max` keeps the first ones", () => {
    const wrong = texts.filter((text) => {
      const all = listFaults(text);
      const misplaced = all.some(
        ({ offset, end }, index) =>
          offset > end || end > text.length || offset < (all[index - 1]?.offset ?? 0),
      );
      return misplaced || JSON.stringify(listFaults(text, { max: 2 })) !== JSON.stringify(all.slice(0, 2));
    });
    expect(wrong).toEqual([]);
  });
});

test.each<[string, ...string[]]>([
  ["[1,/*c*/]", "trailing-comma ,", "comment /*c*/"],
  ["[,]", "extra-comma ,"],
  ["[+.5,-0x1]", "leading-plus +.5", "bare-decimal-point +.5", "hex-number -0x1"],
  ["{'a\\q':07}", "single-quotes 'a\\q'", "invalid-escape \\q", "leading-zero 07"],
  ['["\\u12G4","\t"]', "invalid-unicode-escape \\u12", "control-character"],
  ["[1\0,\ufeff2]", "invalid-whitespace \0", "invalid-whitespace"],
  ["[1-2,truefalse]", "missing-comma -", "missing-comma f"],
  ["nullx", "trailing-data x"],
])("%j lists each deviation by itself", (text, ...expected) => {
  expect(spans(text)).toEqual(expected);
});

test.each([
  ['{"a": "x, "b": 2}', "unterminated-string"],
  ['{"a: 1, "b": 2}', "unterminated-string"],
  ['{\n"a": "x,\n"b": 2\n}', "unterminated-string"],
  ['{"a": [1, {"b": "x', "unterminated-string"],
  ['{"a": [1, 2, "b": 3}', "mismatched-bracket"],
  ['[{"a": 1, {"b": 2}]', "mismatched-bracket"],
  ['{"a": [1}', "mismatched-bracket"],
  ['{"a": [1]]}', "mismatched-bracket"],
  ['{"a": hello world, "b": 1}', "invalid-literal"],
  ['{"a": http://x.y/z}', "invalid-literal"],
  ['{"a": ObjectId("1", 2)}', "invalid-literal"],
  ['{"a": ${PORT}}', "invalid-literal"],
  ['{"a": {{ port }}}', "invalid-literal"],
  ['{"a": #fff, "b": 1}', "unexpected-character"],
  ['{"a": (1, 2)}', "unexpected-character"],
  ['{"a": 12:30}', "unexpected-character"],
  ['{"a": 1 2}', "missing-comma"],
  ['{"a" => 1}', "missing-colon"],
  ["{first name: 1}", "unquoted-key"],
  ['{a": 1}', "unquoted-key"],
  ['{"a”: 1, "b": 2}', "smart-quotes"],
  ['{\\"a\\": 1}', "not-json"],
  ['{"a":1}\n{"a":2}\n{"a":3}', "trailing-data"],
  ['{\0"\0a\0"\0:\u00001\0}\0', "invalid-encoding"],
])("the one mistake in %j is one fault", (text, code) => {
  expect(listFaults(text).map((fault) => fault.code)).toEqual([code]);
});

test("a fault knows its place", () => {
  const places = listFaults("/**/{'a':['b'],c:'d'}").map((fault) => fault.place);
  expect(places).toEqual(["top", "key", "array", "key", "object"]);
});

test.each<[string, ...string[]]>([
  ['{"a":1,"\\u0061":{"a":1}}', 'duplicate-key "\\u0061"'],
  ['{"__proto\\u005f_":1,"prototype":2}', 'dangerous-key "__proto\\u005f_"'],
  ['["\\ud83d\\ude00😀","\\ude00\ud83d"]', "lone-surrogate \\ude00", "lone-surrogate \ud83d"],
  ["[1e309,-1e-400,0e999,5e-324]", "number-range 1e309", "number-range -1e-400"],
  [
    "[9007199254740992,9007199254740993,0.1,1.50000000000000000000,1e23]",
    "number-precision 9007199254740993",
  ],
  ["100000000000000000000000", "number-precision 100000000000000000000000"],
])("%j is warned of only when asked", (text, ...expected) => {
  expect(spans(text, true)).toEqual(expected);
  expect(spans(text)).toEqual([]);
});

test("a million open brackets are one fault", () => {
  expect(spans("[".repeat(1_000_000))).toEqual(["unexpected-end"]);
});
