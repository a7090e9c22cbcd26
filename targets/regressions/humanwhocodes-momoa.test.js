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
  name: "@humanwhocodes/momoa",
  module: "@humanwhocodes/momoa",
  from: "../..",
  adapter: "../../dist/targets/examples/momoa.js",
});

// prettier-ignore
describe("@humanwhocodes/momoa", () => {
  // The target is wrong: RFC 8259 section 9 lets a parser set limits and refuse what is not JSON, but
  // this exhausts the stack with no limit of its own.
  // Expected: refuses it: unexpected end at offset 20000
  // Observed: RangeError: Maximum call stack size exceeded
  test("known bug: Overflows the stack on deep nesting [fef2080e04]", () => {
    parser.stillFails({
      id: "fef2080e04",
      input: "[".repeat(20000),
      check: "stack-overflow",
    });
  });

  // The target is wrong: RFC 8259 section 7 does not allow a raw control character (tab), and JSON.parse
  // refuses it.
  // Expected: refuses it: raw control character at offset 1
  // Observed: returns '\t'
  test("known bug: Accepts a raw control character (tab) [80d4eabf01]", () => {
    parser.stillFails({
      id: "80d4eabf01",
      input: '"\t"',
      check: "accepts-invalid",
      code: "control-character",
    });
  });
});
