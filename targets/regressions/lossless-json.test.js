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
  name: "lossless-json",
  module: "lossless-json",
  from: "../..",
  dialect: "json",
  tolerate: ["duplicate-key"],
});

// prettier-ignore
describe("lossless-json", () => {
  // The target is wrong: RFC 8259 section 9 lets a parser set limits and refuse what is not JSON, but
  // this exhausts the stack with no limit of its own.
  // Expected: refuses it: unexpected end at offset 20000
  // Observed: RangeError: Maximum call stack size exceeded
  test("known bug: Overflows the stack on deep nesting [afa5d28040]", () => {
    parser.stillFails({
      id: "afa5d28040",
      input: "[".repeat(20000),
      check: "stack-overflow",
    });
  });
});
