import path from "node:path";
import { CODE_NAMES, CODES, DIALECT_CODES, INTEROP_CODES, isCode } from "./codes";
import { codesPage } from "./codes-page";
import { diagnose } from "./diagnose";
import { expectGolden } from "./testdata/golden";

test("the page of codes is current", () => {
  expectGolden(path.join(__dirname, "../../docs/codes.md"), codesPage());
});

test.each(CODE_NAMES.flatMap((code) => CODES[code].examples.map((example) => [code, example] as const)))(
  "%s is the only fault of %j, and allowing it leaves none",
  (code, example) => {
    expect(diagnose(example).map((each) => each.code)).toEqual([code]);
    expect(diagnose(example, { allow: [code] })).toEqual([]);
  },
);

test("dialects and interop codes come from the table", () => {
  expect([...DIALECT_CODES.jsonc].sort()).toEqual(["comment", "trailing-comma"]);
  expect(DIALECT_CODES.json5).not.toContain("leading-zero");
  expect([...INTEROP_CODES].sort().join(" ")).toBe(
    "bom dangerous-key duplicate-key lone-surrogate nesting-limit number-precision number-range size-limit",
  );
  expect([isCode("comment"), isCode("toString")]).toEqual([true, false]);
});
