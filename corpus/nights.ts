/** What a nightly report has to tell. */
import type { Corpus } from "./corpus";
import { type StoredFinding, listFindings } from "./findings";
import { listHistory } from "./history";
import type { Status } from "./records";

/** What has become of a finding since the last night. */
export type News = "new" | "regressed" | "fixed" | "known" | "flaky";

/**
 * The history entries of a target that no one has been told of: those of unattended campaigns since the last
 * night before `campaign` that ran to its end. So a night that was killed, or the fuzzing that `serve` does by
 * day, cannot make a bug known without its ever having been new.
 */
function untoldEntries(corpus: Corpus, target: string, campaign: number): { id: number; finding: string }[] {
  return corpus.all(
    `WITH last AS (
       SELECT coalesce(max(ended_at), 0) AS night FROM campaigns JOIN campaign_targets ON campaign = id
       WHERE kind = 'nightly' AND state = 'finished' AND id < @campaign AND target = @target
         AND campaign_targets.error IS NULL)
     SELECT history.id, finding FROM last, campaigns
       JOIN history ON history.campaign = campaigns.id JOIN findings ON findings.id = finding
     WHERE campaigns.kind IN ('nightly', 'serve') AND target = @target AND (at > night OR campaigns.id = @campaign)`,
    { target, campaign },
  );
}

function newsOf(corpus: Corpus, finding: StoredFinding, untold: Set<number> | undefined): News | undefined {
  const { status } = finding;
  if (status === "ignored" || status === "duplicate") return undefined;
  if (status === "flaky") return "flaky";
  if (!untold) return status === "fixed" ? undefined : "known";
  const history = listHistory(corpus, finding.id);
  const first = history.findIndex((entry) => untold.has(entry.id));
  // Being flaky says nothing either way, so what counts is the status before that.
  const was = history
    .slice(0, first)
    .map((entry) => entry.after.status as Status | undefined)
    .findLast((earlier) => earlier && earlier !== "flaky");
  if (status === "fixed") return was === "fixed" ? undefined : "fixed";
  if (!was) return "new";
  return was === "fixed" || history.slice(first).some((e) => e.action === "regressed")
    ? "regressed"
    : "known";
}

/** Sorts a target's findings for the report of a nightly campaign. Ignored ones and old fixes are left out. */
export function listNews(corpus: Corpus, target: string, campaign: number): [News, StoredFinding][] {
  const untold = new Map<string, Set<number>>();
  for (const { id, finding } of untoldEntries(corpus, target, campaign)) {
    untold.set(finding, (untold.get(finding) ?? new Set<number>()).add(id));
  }
  return listFindings(corpus, { target }).flatMap((finding) => {
    const news = newsOf(corpus, finding, untold.get(finding.id));
    return news ? [[news, finding]] : [];
  });
}
