import fc from "fast-check";
import JSON5 from "json5";
import { isDeepStrictEqual } from "node:util";
import { applyEdits, fix } from "./index";
import { listFaults } from "./faults";
import { attempt, mutants } from "./testdata/mutants";

const texts = mutants(10_000, 7);

test("when every fault has a fix, the output parses", () => {
  const repairable = texts.filter((text) => listFaults(text).every((fault) => fault.fix));
  const wrong = repairable.filter((text) => {
    const result = fix(text, { guess: true });
    return !result.valid || attempt(JSON.parse, result.text) === undefined;
  });
  expect(wrong).toEqual([]);
  expect(repairable.length).toBeGreaterThan(3000);
});

test("safe fixes keep what a JSON5 document means", () => {
  const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
  // JSON5 drops the backslash of `\q`; the fix takes it for text, as the author of a path or a pattern does.
  const keepsBackslash = (text: string): boolean =>
    listFaults(text).some(
      ({ code, variant }) => code === "invalid-escape" && (variant ?? "windows-path") === "windows-path",
    );
  const cases = texts.filter(
    (text) => attempt(JSON5.parse, text) && fix(text).valid && !keepsBackslash(text),
  );
  expect(cases.filter((text) => !isDeepStrictEqual(JSON.parse(fix(text).text), JSON5.parse(text)))).toEqual(
    [],
  );
  expect(cases.length).toBeGreaterThan(500);
  warn.mockRestore();
});

test("safe fixes restore a document that lost its commas or its colons", () => {
  const value = fc.jsonValue({ stringUnit: fc.constantFrom("a", " ", "é", "'", "\\", '"') });
  for (const each of fc.sample(value, { seed: 8, numRuns: 300 })) {
    const text = JSON.stringify(each, null, 1);
    expect(fix(text.replaceAll(",", "")).text).toBe(text);
    expect(fix(text.replaceAll(":", "")).text).toBe(text);
  }
});

test.each([
  [
    "{ a : 'b\"\\'' ,\r\n\t1: [ +1.0, 0xFF, .5, 007, ] } // c",
    '{ "a" : "b\\"\'" ,\r\n\t"1": [ 1.0, 255, 0.5, 7 ] } ',
  ],
  ['"C:\\Users\\new\\table"', '"C:\\\\Users\\\\new\\\\table"'],
  ['"\\\\host\\bin\\App"', '"\\\\\\\\host\\\\bin\\\\App"'],
  ['"\\d+ \\x41\\v"', '"\\\\d+ A\\u000b"'],
  ['["a\r\nb", True, None]', '["a\\r\\nb", true, null]'],
  ["[1/**/2]", "[1, 2]"],
  ["0xFFFFFFFFFFFFFFFFF", "295147905179352825855"],
])("%j is safely %j, with nothing else changed", (text, expected) => {
  expect(fix(text)).toMatchObject({ text: expected, valid: true, remaining: [] });
});

test.each([
  ['{"a": [1,', '{"a": [1]}'],
  ['{"a"', '{"a":null}'],
  ['["x\\u12', '["x"]'],
  ["[tr", "[true]"],
  ['["D:\\tmp\\",\n1]', '["D:\\\\tmp\\\\",\n1]'],
  ['"src\\new\\App"', '"src\\new\\\\App"'],
  ["[NaN, undefined]", "[null, null]"],
  ['{"a": [1}', '{"a": [1]}'],
  ['"src\\new\\App.js"', '"src\\\\new\\\\App.js"'],
])("%j takes a guess to become %j", (text, expected) => {
  expect(fix(text)).toMatchObject({ text, valid: false, applied: [] });
  expect(fix(text, { guess: true })).toMatchObject({ text: expected, valid: true });
});

test("what the dialect has is left alone", () => {
  expect(fix("[1 2, /* c */]", { dialect: "jsonc" }).text).toBe("[1, 2, /* c */]");
});

test("a document with more faults than `max` is left as it is", () => {
  expect(fix("[,,]", { max: 2 })).toMatchObject({ text: "[]", valid: true });
  expect(fix("[,,,]", { max: 2 })).toMatchObject({ text: "[,,,]", valid: false, applied: [], tooMany: true });
});

test("overlapping edits are refused", () => {
  const edits = [0, 1].map((offset) => ({ offset, end: 2, text: "" }));
  expect(() => applyEdits("abc", edits)).toThrow("overlap");
});
