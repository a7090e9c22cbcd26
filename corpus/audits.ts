import type { Corpus } from "./corpus";
import { ensureTarget } from "./targets";

/** How well fuzzing caught the bugs that were planted in a target. */
export interface Audit<Result = unknown> {
  target: string;
  at: number;
  version?: string;
  /** The share that was caught, from 0 to 1. */
  score: number;
  result: Result;
}

export function saveAudit(corpus: Corpus, { target, version, score, result }: Omit<Audit, "at">): void {
  corpus.transaction(() => {
    ensureTarget(corpus, target);
    corpus.run("INSERT INTO audits (target, at, version, score, result) VALUES (?, ?, ?, ?, ?)", [
      ...[target, Date.now(), version, score, JSON.stringify(result)],
    ]);
  });
}

export function latestAudit<Result = unknown>(corpus: Corpus, target: string): Audit<Result> | undefined {
  const row = corpus.get<Audit<string>>(
    "SELECT target, at, version, score, result FROM audits WHERE target = ? ORDER BY id DESC LIMIT 1",
    [target],
  );
  return row && { ...row, version: row.version ?? undefined, result: JSON.parse(row.result) as Result };
}
