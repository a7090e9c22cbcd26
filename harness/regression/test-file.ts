import path from "node:path";
import { printable } from "../../corpus/input";
import { CHECK_KINDS, type Finding } from "../../corpus/records";
import type { TargetSpec } from "../../targets/contract";
import { packageRoot } from "../../targets/package-root";
import { markOf } from "./mark";
import type { TestTarget } from "./runner/protocol";
import { inputExpression, stringLiteral, textExpression } from "./source-text";
import { DEFAULT_TESTS_DIR, RUNNER_DIR, testTarget } from "./test-target";

/** The words by which a file of ours is known, and may be overwritten. */
export const SIGNATURE = "Written by `jsonhound tests`";

const WIDTH = 100;

function literal(value: unknown): string {
  if (typeof value === "string") return stringLiteral(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  return `{ ${properties(value).join(", ")} }`;
}

function properties(record: object): string[] {
  return Object.entries(record).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}: ${literal(value)}`,
  );
}

/** Line comments, which nothing but a line break can end. */
function comment(text: string): string[] {
  const lines = printable(text).match(new RegExp(`\\S.{0,${WIDTH}}(?= |$)|\\S+`, "gu")) ?? [];
  return lines.map((line) => `// ${line.trimEnd()}`);
}

/** Cuts at every byte of a long input, as an expression; other lists as they are. */
function cutsExpression(cuts: number[]): string {
  const step = cuts[1] - cuts[0];
  if (cuts.length < 20 || cuts.some((cut, i) => cut !== cuts[0] + i * step)) return literal(cuts);
  return `Array.from({ length: ${cuts.length} }, (_, i) => ${cuts[0]} + i${step === 1 ? "" : ` * ${step}`})`;
}

/**
 * The test of one finding, with no blank line in it. An open finding is expected to fail, unless `strict`;
 * one that has ever been fixed stays a guard, so that it fails while the bug is back.
 */
export function testBlock(finding: Finding, options: { strict?: boolean } = {}): string {
  const { id, status, check, pattern, entry, cuts, before } = finding;
  const guard = status === "fixed" || status === "regressed";
  const known = status === "flaky" ? "flaky" : finding.severity === "bug" ? "known bug" : "known difference";
  const assertion = guard || options.strict ? "passes" : "stillFails";
  const fields = [
    `id: ${stringLiteral(id)}`,
    check === "superlinear" && pattern
      ? `pattern: ${literal(pattern)}`
      : `input: ${inputExpression(finding)}`,
    ...properties({ entry: entry === "parse" ? undefined : entry }),
    ...(cuts ? [`cuts: ${cutsExpression(cuts)}`] : []),
    ...(before === undefined ? [] : [`before: ${textExpression(before)}`]),
    ...properties(markOf(finding)),
  ];
  const name = `${guard ? "stays fixed" : known}: ${printable(finding.title)} [${id}]`;
  return [
    ...comment(finding.verdict),
    ...comment(`Expected: ${finding.expected}`),
    // A time differs from run to run, and would change the file.
    ...(CHECK_KINDS[check] === "timeout"
      ? []
      : comment(`${guard ? "The bug gave" : "Observed"}: ${finding.observed}`)),
    `test${status === "flaky" ? ".skip" : ""}(${stringLiteral(name)}, () => {`,
    `  parser.${assertion}({`,
    ...fields.map((field) => `    ${field},`),
    "  });",
    "});",
  ]
    .map((line) => `  ${line}`)
    .join("\n");
}

/** The tests in a file that {@link testFile} wrote, by finding id. */
export function blocksIn(text: string): Map<string, string> {
  const body = /^describe\(.*\n([^]*)\n\}\);\s*$/m.exec(text.replaceAll("\r\n", "\n"))?.[1] ?? "";
  const blocks = body.split(/(?<=^ {2}\}\);)\n+/m);
  return new Map(blocks.map((block) => [/^\s+id: ["']([^"']+)["'],$/m.exec(block)?.[1] ?? block, block]));
}

/** A whole test file. `runner` is the runner's path from it. */
export function testFile(target: TestTarget, blocks: string[], runner = `./${RUNNER_DIR}`): string {
  const { alsoKnown = [], ...settings } = target;
  const marks = [...new Set(alsoKnown.map(literal))].sort().map((mark) => `  ${mark},`);
  const lines = [
    ...properties(settings).map((property) => `${property},`),
    ...(marks.length > 0
      ? [
          "// A guard passes if its input now shows one of these, which are not fixed.",
          "alsoKnown: [",
          ...marks,
          "],",
        ]
      : []),
  ];
  return `/**
 * ${SIGNATURE}. Each test runs one input in a process of its own.
 * A known bug passes while it is there and fails once it is fixed; a fixed one fails if it comes back.
 *
 * @jest-environment node
 */
/* eslint-disable */
const { describe, test } = require("@jest/globals");
const { target } = require(${stringLiteral(runner)});

// prettier-ignore
const parser = target(__dirname, {
${lines.map((line) => `  ${line}`).join("\n")}
});

// prettier-ignore
describe(${stringLiteral(target.name)}, () => {
${blocks.join("\n\n")}
});
`;
}

/** A test file for one finding, to be saved in the default folder of `jsonhound tests`, beside its runner. */
export function jestTestFor(finding: Finding, spec: TargetSpec): string {
  // The root of a built-in target or a cached release is no project of the user's.
  const ownsRoot = spec.root !== packageRoot && !/.@/.test(spec.module);
  const file = testFile(testTarget(spec, path.resolve(ownsRoot ? spec.root : ".", DEFAULT_TESTS_DIR)), [
    testBlock(finding),
  ]);
  // Without the signature, `jsonhound tests` takes the file for the user's own and leaves it alone.
  return file.replace(
    `${SIGNATURE}. `,
    `Save this in ${DEFAULT_TESTS_DIR}/, where \`jsonhound tests\` writes the runner.\n * `,
  );
}
