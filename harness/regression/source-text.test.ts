import fc from "fast-check";
import { HOSTILE } from "./testdata/project";
import { inputExpression, stringLiteral, textExpression } from "./source-text";

const evaluate = (source: string) => new Function(`"use strict"; return ${source};`)();
const unit = fc.oneof(fc.constantFrom(...HOSTILE.split("")), fc.nat(0xffff).map(String.fromCharCode));
const piece = fc.string({ unit, maxLength: 6 });

test("any text is written exactly, as one line of ASCII", () => {
  const runs = fc.array(fc.tuple(piece, fc.constantFrom(1, 2, 30, 100)), { maxLength: 6 });
  fc.assert(
    fc.property(runs, (pattern) => {
      const text = pattern.map(([each, count]) => each.repeat(count)).join("");
      for (const source of [stringLiteral(text), textExpression(text), textExpression(text, pattern)]) {
        expect(source).toMatch(/^[ -~]+$/);
        expect(evaluate(source)).toBe(text);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a huge input is a repeat expression, with or without its pattern", () => {
  const text = `${'{"a":'.repeat(50_000)}1${"}".repeat(50_000)}`;
  expect(inputExpression({ input: { text } })).toBe(`'{"a":'.repeat(50000) + "1" + "}".repeat(50000)`);
  expect(inputExpression({ input: { text: "[[[" }, pattern: [["[", 3]] })).toBe('"[".repeat(3)');
});

test("a run of lone surrogates is a repeat expression too", () => {
  expect(textExpression("\ud800".repeat(1000))).toBe('"\\ud800".repeat(1000)');
});

test("thousands of runs make no deep expression", () => {
  const text = Array.from({ length: 5000 }, (_, i) => `${i}${" ".repeat(60)}`).join("");
  expect(textExpression(text)).not.toContain("+");
  expect(evaluate(textExpression(text))).toBe(text);
});

test("bytes that are not UTF-8 come back as they were", () => {
  const bytes = Buffer.from([0x22, 0xff, 0, 0xc0, 0x80, 0x22]);
  expect(evaluate(inputExpression({ input: { base64: bytes.toString("base64") } }))).toEqual(bytes);
});
