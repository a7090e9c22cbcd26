import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { diagnose, fix, formatDiagnostic, JsonParseError, parse, parseTree, tokenize } from "./index";

// Nicolas Seriot's JSONTestSuite, read where it is checked out.
const suite = process.env.JSON_TEST_SUITE ?? path.join(__dirname, "../../../shared/JSONTestSuite");
const folder = path.join(suite, "test_parsing");
const present = existsSync(folder);
if (!present)
  console.warn(`Skipping JSONTestSuite: it is not at ${suite}. Set JSON_TEST_SUITE to a checkout.`);

function cases(prefix: string): [name: string, bytes: Buffer][] {
  const names = readdirSync(folder).filter((name) => name.startsWith(prefix));
  return names.map((name) => [name, readFileSync(path.join(folder, name))]);
}

function refusalOf(bytes: Buffer): string | undefined {
  try {
    parse(bytes);
    return undefined;
  } catch (error) {
    if (error instanceof JsonParseError) return error.code;
    throw error;
  }
}

(present ? describe : describe.skip)("JSONTestSuite", () => {
  test("all 95 valid documents are accepted, with the right value", () => {
    expect(cases("y_")).toHaveLength(95);
    for (const [name, bytes] of cases("y_"))
      expect([name, parse(bytes)]).toEqual([name, JSON.parse(String(bytes))]);
  });

  test("all 188 invalid documents are refused, fewer than a quarter as unexpected-character", () => {
    const refusals = cases("n_").map(([name, bytes]) => ({ name, code: refusalOf(bytes) }));
    expect(refusals).toHaveLength(188);
    expect(refusals.filter(({ code }) => code === undefined)).toEqual([]);
    expect(refusals.filter(({ code }) => code === "unexpected-character").length).toBeLessThan(188 / 4);
  });

  test("every layer takes every file, and agrees on its verdict", () => {
    for (const [name, bytes] of cases("")) {
      const diagnostics = diagnose(bytes);
      const first = diagnostics.find((each) => each.severity === "error");
      expect([name, first?.code]).toEqual([name, refusalOf(bytes)]);
      diagnostics.forEach((each) => formatDiagnostic(each));
      tokenize(bytes);
      parseTree(bytes, { recover: true });
      const repaired = fix(bytes, { guess: true });
      if (repaired.valid) JSON.parse(repaired.text);
    }
  });
});
