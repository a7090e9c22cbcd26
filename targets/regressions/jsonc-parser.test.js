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
  name: "jsonc-parser",
  module: "jsonc-parser",
  from: "../..",
  adapter: "../../dist/targets/examples/jsonc-parser.js",
});

// prettier-ignore
describe("jsonc-parser", () => {
  // The target is wrong: RFC 8259 section 9 lets a parser set limits and refuse what is not JSON, but
  // this exhausts the stack with no limit of its own.
  // Expected: refuses it: unexpected end at offset 20000
  // Observed: RangeError: Maximum call stack size exceeded
  test("known bug: Overflows the stack on deep nesting [bcf7a4097b]", () => {
    parser.stillFails({
      id: "bcf7a4097b",
      input: "[".repeat(20000),
      check: "stack-overflow",
    });
  });

  // The target is wrong: by RFC 8259 section 4 a name is any string, and JSON.parse makes this one an own
  // key.
  // Expected: returns { ['__proto__']: 0 }
  // Observed: returns {}, with no own key __proto__
  test('known bug: Treats a "__proto__" key as the prototype [4c755dca8c]', () => {
    parser.stillFails({
      id: "4c755dca8c",
      input: '{"__proto__":0}',
      check: "prototype",
    });
  });
});
