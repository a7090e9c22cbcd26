import path from "node:path";
import type { Corpus } from "../../corpus";
import { listNews } from "../../corpus/nights";
import type { TargetSpec } from "../../targets/contract";
import { UserError } from "../../targets/user-error";
import { type CampaignOptions, type CampaignResult, runCampaign } from "../campaign";
import { writeStoredTests } from "../regression/stored-tests";
import { writableFolder } from "../regression/write-files";
import type { TestFile } from "../regression/write-tests";
import { briefOf } from "./reports/brief";
import { type Group, type NightlySummary, summarize, type TargetNight } from "./summary";
import { type Delivery, postWebhook, webhookUrl } from "./webhook";
import { writeReports } from "./write-reports";

export interface NightlyOptions extends Omit<CampaignOptions, "kind" | "prune"> {
  /** Where the reports go. Those of the night before are replaced. */
  reportDir: string;
  /** Where the jest tests go. Default: `tests` in the report's folder. */
  testsDir?: string;
  /** An address that gets the summary as JSON. */
  webhook?: string;
  /** Targets that could not even be found tonight, as they were last known. They are reported as broken. */
  missing?: { spec: TargetSpec; error: string }[];
}

/** A night, and what was written of it. */
export interface NightlyResult extends NightlySummary {
  /** Absolute paths. */
  reports: Record<"markdown" | "junit" | "sarif" | "html" | "summary", string>;
  tests: TestFile[];
  webhook?: Delivery;
}

type Outcome = Pick<CampaignResult, "id" | "aborted" | "executions"> & { targets: TargetNight[] };

function targetNight({ name, version, root, file }: TargetSpec): TargetNight {
  return { name, version, root, file, executions: 0, edges: 0, edgesTotal: 0, inputs: 0 };
}

/** A night on which nothing could run is still reported, or last night's report would stand in for it. */
async function fuzz(options: NightlyOptions): Promise<Outcome> {
  // Stays past every campaign if this one never starts.
  let id = Number.MAX_SAFE_INTEGER;
  const errors = new Map<string | undefined, string>();
  const onEvent: CampaignOptions["onEvent"] = (event) => {
    if (event.type === "start") id = event.campaign;
    if (event.type === "log" && event.level === "error") errors.set(event.target, event.message);
    options.onEvent?.(event);
  };
  try {
    const result = await runCampaign({ ...options, kind: "nightly", prune: true, onEvent });
    const targets = result.targets.map(({ name, executions, edges, edgesTotal, inputsEnd, error }) => ({
      ...targetNight(options.targets.find((spec) => spec.name === name)!),
      ...{ executions, edges, edgesTotal, inputs: inputsEnd, error },
    }));
    return { ...result, targets };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const cause = `${error.message} ${error.remedy ?? ""}`.trim();
    const targets = options.targets.map((spec) => ({
      ...targetNight(spec),
      error: errors.get(spec.name) ?? cause,
    }));
    return { id, aborted: false, executions: 0, targets };
  }
}

function sortFindings(corpus: Corpus, { id, targets }: Outcome): Pick<NightlySummary, Group> {
  const groups: Pick<NightlySummary, Group> = { new: [], regressed: [], fixed: [], known: [], flaky: [] };
  for (const { name } of targets) {
    for (const [group, finding] of listNews(corpus, name, id)) groups[group].push(finding);
  }
  for (const findings of Object.values(groups)) findings.sort((a, b) => a.severity.localeCompare(b.severity));
  return groups;
}

/** Runs one night. A target that cannot be fuzzed is in the result with its `error`, and does not stop the rest. */
export async function runNightly(options: NightlyOptions): Promise<NightlyResult> {
  const { corpus, signal } = options;
  // Whatever would fail at dawn is refused now.
  const webhook = options.webhook ? webhookUrl(options.webhook) : undefined;
  const reportDir = writableFolder(options.reportDir);
  const out = writableFolder(options.testsDir ?? path.join(reportDir, "tests"));

  const started = new Date();
  const outcome = await fuzz(options);
  for (const { spec, error } of options.missing ?? []) outcome.targets.push({ ...targetNight(spec), error });
  const night = summarize({
    interrupted: outcome.aborted,
    startedAt: started.toISOString(),
    seconds: (Date.now() - started.getTime()) / 1000,
    executions: outcome.executions,
    targets: outcome.targets,
    ...sortFindings(corpus, outcome),
  });
  const reports = writeReports(corpus, night, reportDir);
  const delivery = webhook && (await postWebhook(webhook, briefOf(night), { signal }));
  return { ...night, reports, tests: writeStoredTests(corpus, options.targets, { out }), webhook: delivery };
}
