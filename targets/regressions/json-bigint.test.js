/**
 * Written by `jsonhound tests`. Each test runs one input in a process of its own.
 * A known bug passes while it is there and fails once it is fixed; a fixed one fails if it comes back.
 *
 * @jest-environment node
 */
/* eslint-disable */
const { describe, test } = require("@jest/globals");
const { target } = require("../../dist/harness/regression/runner/suite.js");

// prettier-ignore
const parser = target(__dirname, {
  name: "json-bigint",
  module: "json-bigint",
  from: "../..",
  dialect: "json",
  tolerate: ["dangerous-key"],
});

// prettier-ignore
describe("json-bigint", () => {
  // The target is wrong: RFC 8259 section 9 lets a parser set limits and refuse what is not JSON, but
  // this exhausts the stack with no limit of its own.
  // Expected: refuses it: unexpected end at offset 20000
  // Observed: RangeError: Maximum call stack size exceeded
  test("known bug: Overflows the stack on deep nesting [373de3825e]", () => {
    parser.stillFails({
      id: "373de3825e",
      input: "[".repeat(20000),
      check: "stack-overflow",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow a bare decimal point at the end, and
  // JSON.parse refuses it.
  // Expected: refuses it: bare decimal point at offset 0
  // Observed: returns 0
  test("known bug: Accepts a bare decimal point at the end [5cb09cea64]", () => {
    parser.stillFails({
      id: "5cb09cea64",
      input: "0.",
      check: "accepts-invalid",
      code: "bare-decimal-point",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow a bare decimal point at the start, and
  // JSON.parse refuses it.
  // Expected: refuses it: bare decimal point at offset 0
  // Observed: returns -0
  test("known bug: Accepts a bare decimal point at the start [d3adca5bce]", () => {
    parser.stillFails({
      id: "d3adca5bce",
      input: "-.0",
      check: "accepts-invalid",
      code: "bare-decimal-point",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow a leading zero, and JSON.parse refuses it.
  // Expected: refuses it: leading zero at offset 0
  // Observed: returns 0
  test("known bug: Accepts a leading zero [5c322a82f0]", () => {
    parser.stillFails({
      id: "5c322a82f0",
      input: "00",
      check: "accepts-invalid",
      code: "leading-zero",
    });
  });

  // The target is wrong: RFC 8259 section 7 does not allow a raw control character (tab), and JSON.parse
  // refuses it.
  // Expected: refuses it: raw control character at offset 1
  // Observed: returns '\t'
  test("known bug: Accepts a raw control character (tab) [191b3a180e]", () => {
    parser.stillFails({
      id: "191b3a180e",
      input: '"\t"',
      check: "accepts-invalid",
      code: "control-character",
    });
  });

  // The target is wrong: RFC 8259 section 7 does not allow an invalid Unicode escape, and JSON.parse
  // refuses it.
  // Expected: refuses it: invalid Unicode escape at offset 1
  // Observed: returns '\x00'
  test("known bug: Accepts an invalid Unicode escape [d4bb17c60f]", () => {
    parser.stillFails({
      id: "d4bb17c60f",
      input: '"\\un"',
      check: "accepts-invalid",
      code: "invalid-unicode-escape",
    });
  });

  // The target is wrong: RFC 8259 section 2 does not allow invalid whitespace (form feed or vertical
  // tab), and JSON.parse refuses it.
  // Expected: refuses it: invalid whitespace at offset 1
  // Observed: returns 0
  test("known bug: Accepts invalid whitespace (form feed or vertical tab) [91db2dc9c5]", () => {
    parser.stillFails({
      id: "91db2dc9c5",
      input: "0\u000c",
      check: "accepts-invalid",
      code: "invalid-whitespace",
    });
  });

  // The target is wrong: this is valid by RFC 8259 section 4, and a parser must accept all valid JSON
  // (section 9).
  // Expected: returns { __proto__0: 0 }
  // Observed: SyntaxError: Object contains forbidden prototype property
  test('known bug: Refuses a key that contains "constructor" or "__proto__" [b915218173]', () => {
    parser.stillFails({
      id: "b915218173",
      input: '{"__proto__0":0}',
      check: "rejects-valid",
    });
  });

  // Neither is wrong: RFC 8259 section 6 leaves this to the parser (number out of range), and the target
  // differs from JSON.parse. If that is intended, tolerate "number-range".
  // Expected: returns Infinity
  // Observed: SyntaxError: Bad number
  test("known difference: Refuses a number too large for a double [135cd1d872]", () => {
    parser.stillFails({
      id: "135cd1d872",
      input: "1e309",
      check: "rejects-valid",
      code: "number-range",
    });
  });
});
