import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Location, Log, Result } from "sarif";
import { describeInput, printable } from "../../../corpus/input";
import { type Check, CHECK_KINDS, type Finding } from "../../../corpus/records";
import { findingPath, type Group, groupsOf, type NightlySummary, type TargetNight } from "../summary";

const RULES: Record<Check, string> = {
  exception: "The parser fails by accident instead of refusing",
  "stack-overflow": "The parser exhausts the stack",
  "out-of-memory": "The parser exhausts the heap",
  exit: "The parser ends the process",
  "accepts-invalid": "The parser accepts text that is not JSON",
  "rejects-valid": "The parser refuses valid JSON",
  "wrong-value": "The parser returns the wrong value",
  prototype: "An input changes a prototype",
  "chunk-split": "The outcome depends on where the input is cut",
  "round-trip": "A value changes when written and read again",
  "error-position": "An error points outside the input",
  stateful: "The outcome depends on an earlier call",
  hang: "The parser does not finish",
  superlinear: "The cost grows faster than the input",
};

/** In a SARIF message braces mark placeholders, and `[text](address)` is a link. */
function message(raw: string): { text: string } {
  return { text: printable(raw).replace(/[{}]/g, "$&$&").replaceAll("](", "]\\u0028") };
}

/** The top frame where there is one, and otherwise the target's entry file. */
function locationOf(finding: Finding, target: TargetNight, cwd: string): Location {
  const frame = finding.stack?.[0];
  const file = frame ? path.resolve(target.root, frame.file) : target.file;
  const parts = path.relative(cwd, file).split(path.sep);
  const outside = parts[0] === ".." || path.isAbsolute(parts.join(path.sep));
  return {
    physicalLocation: {
      artifactLocation: outside
        ? { uri: pathToFileURL(file).href }
        : { uri: parts.map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
      region: { startLine: Math.max(frame?.line ?? 1, 1), startColumn: Math.max(frame?.column ?? 1, 1) },
    },
  };
}

function resultOf(group: Group, finding: Finding, target: TargetNight, cwd: string): Result {
  return {
    ruleId: finding.check,
    level: group === "flaky" ? "note" : finding.severity === "bug" ? "error" : "warning",
    baselineState: group === "new" || group === "regressed" ? "new" : "unchanged",
    message: message(
      `${finding.target}: ${finding.title}. ${finding.verdict} Input: ${describeInput(finding, 200)}. ` +
        `Expected: ${finding.expected}. Observed: ${finding.observed}.`,
    ),
    locations: [locationOf(finding, target, cwd)],
    // GitHub tells alerts apart by this key alone, and mismatches all point at one line.
    partialFingerprints: { primaryLocationLineHash: finding.id, "jsonhound/v1": finding.id },
    properties: { id: finding.id, group, severity: finding.severity, replay: findingPath(finding) },
  };
}

/**
 * The night as SARIF 2.1.0, with paths relative to `cwd`. Fixed findings are named in the run's properties
 * and are no results, since code scanning closes an alert when its result is gone.
 */
export function sarifReport(night: NightlySummary, tool: { version: string; cwd: string }): string {
  const targets = new Map(night.targets.map((target) => [target.name, target]));
  const ids = (group: Group): string[] => night[group].map((finding) => finding.id);
  const broken = night.targets.filter((target) => target.error);
  const rules = Object.entries(RULES).map(([id, text]) => ({
    id,
    shortDescription: { text },
    properties: { tags: [CHECK_KINDS[id as Check]] },
  }));
  const log: Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        automationDetails: { id: "jsonhound/nightly/", description: message(night.headline) },
        properties: { new: ids("new"), regressed: ids("regressed"), fixed: ids("fixed") },
        results: groupsOf({ ...night, fixed: [] }).flatMap(({ group, findings }) =>
          findings.map((finding) => resultOf(group, finding, targets.get(finding.target)!, tool.cwd)),
        ),
        invocations: [
          {
            executionSuccessful: broken.length === 0 && !night.interrupted,
            startTimeUtc: night.startedAt,
            toolExecutionNotifications: broken.map((target) => ({
              level: "error",
              message: message(`${target.name}: ${target.error}`),
            })),
          },
        ],
        tool: { driver: { name: "jsonhound", version: tool.version, rules } },
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}
