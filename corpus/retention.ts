import type { Corpus } from "./corpus";

/** What the database keeps. Findings, and what people did to them, are never dropped. */
export const RETENTION = {
  campaignsPerKind: 200,
  logLinesPerCampaign: 1000,
  momentsPerCampaign: 400,
  statusChangesPerFinding: 100,
  versionsPerTarget: 200,
  auditsPerTarget: 20,
  inputsPerTarget: 10_000,
  inputBytesPerTarget: 32 << 20,
  workerSilenceMs: 7 * 86_400_000,
} as const;

/** Drops what is past the bounds of {@link RETENTION}. SQLite reuses the freed pages. */
export function applyRetention(corpus: Corpus): void {
  const keepLatest = (table: string, group: string, count: number, where = "1", order = "id"): void => {
    corpus.run(
      `DELETE FROM ${table} WHERE id IN (SELECT id FROM (
         SELECT id, row_number() OVER (PARTITION BY ${group} ORDER BY ${order} DESC) AS rank
         FROM ${table} WHERE ${where}) WHERE rank > ?)`,
      [count],
    );
  };
  corpus.transaction(() => {
    keepLatest("campaigns", "kind", RETENTION.campaignsPerKind, "state != 'running'");
    keepLatest(
      "history",
      "finding",
      RETENTION.statusChangesPerFinding,
      "actor = 'campaign' AND action != 'found'",
    );
    keepLatest("target_versions", "target", RETENTION.versionsPerTarget, "1", "last_seen");
    keepLatest("audits", "target", RETENTION.auditsPerTarget);
    corpus.run("DELETE FROM workers WHERE last_seen < ?", [Date.now() - RETENTION.workerSilenceMs]);
  });
}

/** Bounds one campaign's log and time series. The series loses detail, not its span. */
export function trimCampaign(corpus: Corpus, campaign: number): void {
  corpus.transaction(() => {
    corpus.run(
      `DELETE FROM campaign_logs WHERE id IN
         (SELECT id FROM campaign_logs WHERE campaign = ? ORDER BY id DESC LIMIT -1 OFFSET ?)`,
      [campaign, RETENTION.logLinesPerCampaign],
    );
    const moments = corpus
      .all<{ at: number }>("SELECT DISTINCT at FROM campaign_points WHERE campaign = ? ORDER BY at", [
        campaign,
      ])
      .map((row) => row.at);
    if (moments.length <= RETENTION.momentsPerCampaign) return;
    const [first, last] = [moments[0], moments[moments.length - 1]];
    const step = (last - first) / (RETENTION.momentsPerCampaign / 2);
    const bucket = (at: number): number => Math.floor((at - first) / step);
    const dropped = moments.filter((at, i) => i > 0 && at !== last && bucket(at) === bucket(moments[i - 1]));
    corpus.run("DELETE FROM campaign_points WHERE campaign = ? AND at IN (SELECT value FROM json_each(?))", [
      campaign,
      JSON.stringify(dropped),
    ]);
  });
}

/** Drops a target's largest inputs until its corpus is within bounds, and returns how many went. */
export function trimInputs(corpus: Corpus, target: string): number {
  return corpus.run(
    `DELETE FROM inputs WHERE id IN (SELECT id FROM (
       SELECT id, row_number() OVER smallest AS rank, sum(size) OVER smallest AS bytes
       FROM inputs WHERE target = ? WINDOW smallest AS (ORDER BY size, id)) WHERE rank > ? OR bytes > ?)`,
    [target, RETENTION.inputsPerTarget, RETENTION.inputBytesPerTarget],
  ).changes;
}
