import type { Corpus } from "./corpus";

/** One change to a finding, with enough to undo it. */
export interface HistoryEntry {
  id: number;
  finding: string;
  at: number;
  actor: "campaign" | "triage";
  /** Of a campaign: `found`, or the new status. */
  action: string;
  /** The columns that changed, as they were and as they became. */
  before: Record<string, unknown>;
  after: Record<string, unknown>;
  reason?: string;
  campaign?: number;
  /** The target's package version or git commit at the time. */
  version?: string;
  codeHash?: string;
  /** Shared by the entries of one action. */
  batch?: string;
  undoneBy?: number;
}

/** Appends an entry, stamped with the time and the target's latest version, and returns its id. */
export function addHistory(
  corpus: Corpus,
  entry: Omit<HistoryEntry, "id" | "at" | "version" | "codeHash" | "undoneBy">,
): number {
  const { finding, actor, action, before, after, reason, campaign, batch } = entry;
  return corpus.run(
    `INSERT INTO history (finding, at, actor, action, before, after, reason, campaign, batch, version, code_hash)
     SELECT id, ?, ?, ?, ?, ?, ?, ?, ?, version, code_hash FROM findings JOIN targets ON name = target WHERE id = ?`,
    [
      Date.now(),
      actor,
      action,
      JSON.stringify(before),
      JSON.stringify(after),
      reason,
      campaign,
      batch,
      finding,
    ],
  ).id;
}

/** A finding's history, the oldest entry first. */
export function listHistory(corpus: Corpus, finding: string): HistoryEntry[] {
  return corpus
    .all<{ before: string; after: string }>(
      `SELECT id, finding, at, actor, action, before, after, reason, campaign, version, code_hash AS codeHash,
         batch, undone_by AS undoneBy FROM history WHERE finding = ? ORDER BY id`,
      [finding],
    )
    .map((row) => ({
      ...(Object.fromEntries(
        Object.entries(row).filter(([, value]) => value !== null),
      ) as object as HistoryEntry),
      before: JSON.parse(row.before) as HistoryEntry["before"],
      after: JSON.parse(row.after) as HistoryEntry["after"],
    }));
}
