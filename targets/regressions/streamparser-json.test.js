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
  name: "@streamparser/json",
  module: "@streamparser/json",
  from: "../..",
  adapter: "../../dist/targets/examples/streamparser-json.js",
});

// prettier-ignore
describe("@streamparser/json", () => {
  // The target is wrong: RFC 8259 section 2 does not allow invalid whitespace (U+FEFF), and JSON.parse
  // refuses it.
  // Expected: refuses it: invalid whitespace at offset 1
  // Observed: returns []
  test("known bug: Accepts invalid whitespace (U+FEFF) [634bb5dee6]", () => {
    parser.stillFails({
      id: "634bb5dee6",
      input: "[\ufeff]",
      check: "accepts-invalid",
      code: "invalid-whitespace",
    });
  });

  // The target is wrong: it returns a value other than the one that RFC 8259 section 7 and JSON.parse
  // give this text.
  // Expected: returns '\ufeff'
  // Observed: returns ''
  test("known bug: Returns the wrong value for U+FEFF in a string [95e37e2a08]", () => {
    parser.stillFails({
      id: "95e37e2a08",
      input: '"\ufeff"',
      check: "wrong-value",
      path: "$",
    });
  });
});
