import fc from "fast-check";
import path from "node:path";
import { diagnose, formatDiagnostic } from "./index";
import { expectGolden } from "./testdata/golden";
import { mutants } from "./testdata/mutants";

const GOLDEN: Record<string, string> = {
  tabs: '{\n\t"a":\t1,\n\t"b":\ttru\n}',
  crlf: '{\r\n  "a": 1\r\n  "b": 2\r\n}\r\n',
  wide: '{"日本語": "😀👨‍👩‍👧🥲e\u0301©", "x": 07}',
  long: `[${"1234,".repeat(500)}oops,${"1234,".repeat(500)}0]`,
  "cut-off": `{\n  "items": [\n${"    1,\n".repeat(9)}    2`,
  invisible: '[1,\u200b"\x1b[31m\u202e"]',
  python: "{'ok': True, 'value': None, 'note': 'it's'}",
  windows: '{"home": "C:\\Users\\me\\new", "dir": "D:\\tmp\\",\n"x": 1}',
  duplicate: '{\n  "id": 1,\n  "id": 12345678901234567890\n}',
  html: "<!DOCTYPE html>\n<title>502 Bad Gateway</title>",
  ndjson: '{"a":1}\n{"a":2}\n',
  bom: "\ufeff[1,]",
  empty: "",
};

test("diagnostics read as in the golden file", () => {
  const blocks = Object.entries(GOLDEN).flatMap(([file, text]) =>
    diagnose(text).map((each) => formatDiagnostic(each, { file })),
  );
  expectGolden(path.join(__dirname, "testdata/diagnostics.txt"), `${blocks.join("\n\n")}\n`);
});

test.each([
  ["\t", 4],
  ["日本", 4],
  ["😀", 2],
  ["👨‍👩‍👧", 2],
  ["🇫🇷", 2],
  ["e\u0301", 1],
  ["\u200b", 8],
])("the caret allows for %j taking %d columns", (text, width) => {
  const [{ frame }] = diagnose(`/*${text}*/@`, { dialect: "jsonc" });
  expect(frame.split("\n")[1]).toBe(`    | ${" ".repeat(width + 4)}^`);
});

test("every proper prefix of a container, as text or as bytes, is one truncation", () => {
  const value = fc.jsonValue({ stringUnit: "binary", maxDepth: 2 });
  const documents = fc
    .sample(fc.oneof(fc.array(value, { maxLength: 3 }), fc.dictionary(fc.string(), value, { maxKeys: 3 })), {
      seed: 5,
      numRuns: 80,
    })
    .map((each, index) => JSON.stringify(each, null, index % 3));
  documents.push('[-1.5e+10,true,false,null,"C:\\\\a\\u00e9\\ud83d\\ude00",{"a\\"":"“b”, c"}]');
  const wrong = documents
    .flatMap((text) => [text, Buffer.from(text)])
    .flatMap((whole) => Array.from({ length: whole.length }, (_, length) => whole.slice(0, length)))
    .filter(
      (prefix) =>
        diagnose(prefix, { warnings: false })
          .map((each) => each.family)
          .join() !== "truncation",
    );
  expect(wrong.map(String)).toEqual([]);
});

test("no diagnostic has a gap in its wording, or a character that steers a terminal", () => {
  const printed = mutants(2000, 6).flatMap((text) => diagnose(text).map((each) => formatDiagnostic(each)));
  const flawed =
    /undefined|\{(?:found|expected|related|about|detail|character)\}|(?!\n)[\p{Cc}\p{Cs}\u2028\ufeff]/u;
  expect(printed.filter((text) => flawed.test(text))).toEqual([]);
});

test("redaction keeps all input text out", () => {
  const inputs = [
    '{"SECRET": SECRET, SECRET: 0777, "x": ["\\x77", 7777e7777, 77777777777777777777777, 0x777, §, TRUE]}',
    "<html><title>SECRET</title>",
  ];
  const messages = { "leading-zero": "Saw {found}" };
  const output = JSON.stringify(inputs.flatMap((text) => diagnose(text, { redact: true, messages })));
  expect(output).toContain("$.*[0]");
  expect(output).not.toMatch(/SECRET|777|x77|§|TRUE|Write true/);
});

test("messages can be overridden by code", () => {
  const messages = { comment: "Kein {found}", "trailing-comma": { suggestion: "Weg damit." } };
  expect(diagnose("[1,/**/]", { messages })).toMatchObject([
    { message: expect.stringContaining("no comma"), suggestion: "Weg damit." },
    { message: "Kein '/**/'" },
  ]);
});

test("context lines and colour are options", () => {
  const text = "[\n1,\n2,\n@,\n3\n]";
  expect(
    [0, 1, Infinity].map((contextLines) => diagnose(text, { contextLines })[0].frame.split("\n").length),
  ).toEqual([2, 4, 7]);
  expect(diagnose(text, { color: true })[0].frame).toContain("\x1b[31m^");
});

test.each([
  ['{"a":[0,{"b":@}]}', "$.a[1].b"],
  ['{"a":{"b":}}', "$.a.b"],
  ['{"a":[1,],"b":1}', "$.a"],
  ['{"a":[1],"b":[0,"x', "$.b[1]"],
  ['{"a":[[1,', "$.a[0]"],
  ["[] x", "$"],
])("the fault of %s lies at %s", (text, expected) => {
  expect(diagnose(text)[0].path).toBe(expected);
});

test("warnings never crowd out an error", () => {
  expect(diagnose("[1e999,1e999,1e999,]", { max: 2 }).map((each) => each.code)).toEqual([
    "number-range",
    "trailing-comma",
  ]);
});

test("a document full of faults, deep and on one line, has all of them, each of a bounded size", () => {
  const all = diagnose(`${"[".repeat(20_000)}${"07,".repeat(20_000)}0${"]".repeat(20_000)}`);
  expect(all).toHaveLength(20_000);
  expect(JSON.stringify(all[15_000]).length).toBeLessThan(1500);
  expect(all[15_000]).toMatchObject({ code: "leading-zero", column: 65_001 });
});
