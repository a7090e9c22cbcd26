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
  name: "clarinet",
  module: "clarinet",
  from: "../..",
  adapter: "../../dist/targets/examples/clarinet.js",
});

// prettier-ignore
describe("clarinet", () => {
  // The target is wrong: RFC 8259 section 6 does not allow a bare decimal point at the end, and
  // JSON.parse refuses it.
  // Expected: refuses it: bare decimal point at offset 1
  // Observed: returns [ 0 ]
  test("known bug: Accepts a bare decimal point at the end [e8301d9fd2]", () => {
    parser.stillFails({
      id: "e8301d9fd2",
      input: "[0.]",
      check: "accepts-invalid",
      code: "bare-decimal-point",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow a leading zero, and JSON.parse refuses it.
  // Expected: refuses it: leading zero at offset 1
  // Observed: returns [ 0 ]
  test("known bug: Accepts a leading zero [61ec899157]", () => {
    parser.stillFails({
      id: "61ec899157",
      input: "[00]",
      check: "accepts-invalid",
      code: "leading-zero",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow a malformed number with a point in its
  // exponent, and JSON.parse refuses it.
  // Expected: refuses it: malformed number at offset 1
  // Observed: returns [ 0 ]
  test("known bug: Accepts a malformed number with a point in its exponent [8b686dfc43]", () => {
    parser.stillFails({
      id: "8b686dfc43",
      input: "[0e0.0]",
      check: "accepts-invalid",
      code: "invalid-number",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow a malformed number with two signs in its
  // exponent, and JSON.parse refuses it.
  // Expected: refuses it: malformed number at offset 1
  // Observed: returns [ 0 ]
  test("known bug: Accepts a malformed number with two signs in its exponent [ef5146a440]", () => {
    parser.stillFails({
      id: "ef5146a440",
      input: "[0e++0]",
      check: "accepts-invalid",
      code: "invalid-number",
    });
  });

  // The target is wrong: RFC 8259 section 4 does not allow a missing colon, and JSON.parse refuses it.
  // Expected: refuses it: missing colon at offset 8
  // Observed: returns { '': 0 }
  test("known bug: Accepts a missing colon [a6f9ce4316]", () => {
    parser.stillFails({
      id: "a6f9ce4316",
      input: '{"":0,"","":0}',
      check: "accepts-invalid",
      code: "missing-colon",
    });
  });

  // The target is wrong: RFC 8259 section 7 does not allow a raw control character (tab), and JSON.parse
  // refuses it.
  // Expected: refuses it: raw control character at offset 2
  // Observed: returns [ '\t' ]
  test("known bug: Accepts a raw control character (tab) [09acb9ec1c]", () => {
    parser.stillFails({
      id: "09acb9ec1c",
      input: '["\t"]',
      check: "accepts-invalid",
      code: "control-character",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow an incomplete number (exponent with no
  // digits), and JSON.parse refuses it.
  // Expected: refuses it: incomplete number at offset 1
  // Observed: returns [ 0 ]
  test("known bug: Accepts an incomplete number (exponent with no digits) [33f6f2288b]", () => {
    parser.stillFails({
      id: "33f6f2288b",
      input: "[0e]",
      check: "accepts-invalid",
      code: "incomplete-number",
    });
  });

  // The target is wrong: RFC 8259 section 6 does not allow an incomplete number (minus with no digits)
  // with a missing comma in an array, and JSON.parse refuses it.
  // Expected: refuses it: incomplete number at offset 1
  // Observed: returns [ -0 ]
  test("known bug: Accepts an incomplete number (minus with no digits) with a missing comma in an array [081ad7c07b]", () => {
    parser.stillFails({
      id: "081ad7c07b",
      input: "[- 0]",
      check: "accepts-invalid",
      code: "incomplete-number",
    });
  });

  // The target is wrong: RFC 8259 section 7 does not allow an invalid Unicode escape, and JSON.parse
  // refuses it.
  // Expected: refuses it: invalid Unicode escape at offset 2
  // Observed: returns [ '\x00' ]
  test("known bug: Accepts an invalid Unicode escape [8ff3ac13be]", () => {
    parser.stillFails({
      id: "8ff3ac13be",
      input: '["\\u000n"]',
      check: "accepts-invalid",
      code: "invalid-unicode-escape",
    });
  });

  // The target is wrong: RFC 8259 section 7 does not allow an invalid escape, and JSON.parse refuses it.
  // Expected: refuses it: invalid escape at offset 2
  // Observed: returns [ '0' ]
  test("known bug: Accepts an invalid escape [6d0e2f07de]", () => {
    parser.stillFails({
      id: "6d0e2f07de",
      input: '["\\0"]',
      check: "accepts-invalid",
      code: "invalid-escape",
    });
  });

  // The target is wrong: RFC 8259 section 3 does not allow an invalid literal, and JSON.parse refuses it.
  // Expected: refuses it: invalid literal at offset 1
  // Observed: returns [ null ]
  test("known bug: Accepts an invalid literal [8812d7f59d]", () => {
    parser.stillFails({
      id: "8812d7f59d",
      input: "[-null]",
      check: "accepts-invalid",
      code: "invalid-literal",
    });
  });

  // The target is wrong: RFC 8259 section 2 does not allow invalid whitespace (NUL), and JSON.parse
  // refuses it.
  // Expected: refuses it: invalid whitespace at offset 2
  // Observed: returns []
  test("known bug: Accepts invalid whitespace (NUL) [adc5438b22]", () => {
    parser.stillFails({
      id: "adc5438b22",
      input: "[]\u0000",
      check: "accepts-invalid",
      code: "invalid-whitespace",
    });
  });

  // The target is wrong: RFC 8259 section 2 does not allow trailing data, and JSON.parse refuses it.
  // Expected: refuses it: trailing data at offset 2
  // Observed: returns []
  test("known bug: Accepts trailing data [2d36570a36]", () => {
    parser.stillFails({
      id: "2d36570a36",
      input: "[][]",
      check: "accepts-invalid",
      code: "trailing-data",
    });
  });

  // The target is wrong: this is valid by RFC 8259 section 2, and a parser must accept all valid JSON
  // (section 9).
  // Expected: returns 0
  // Observed: Error: Non-whitespace before {[.
  test("known bug: Refuses a lone value at the top level [4e98b1ef77]", () => {
    parser.stillFails({
      id: "4e98b1ef77",
      input: "0",
      check: "rejects-valid",
    });
  });

  // The target is wrong: RFC 8259 section 9 lets a parser set limits and refuse what is not JSON, but
  // this call does not come back.
  // Expected: refuses it: unterminated string at offset 1
  test("known bug: Hangs in write on a three-byte character when a character is cut over three chunks [efdf81aa55]", () => {
    parser.stillFails({
      id: "efdf81aa55",
      input: '["\u20ac',
      entry: "parseChunks",
      cuts: [3, 4],
      check: "hang",
    });
  });
});
