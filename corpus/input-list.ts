import type { Corpus } from "./corpus";
import type { Input } from "./records";

/** An input of a target's corpus, without its content. */
export interface InputRow {
  id: number;
  size: number;
  addedAt: number;
}

/** One page of a target's corpus, the smallest input first. */
export function pageOfInputs(corpus: Corpus, target: string, offset: number, limit: number): InputRow[] {
  const sql =
    "SELECT id, size, added_at AS addedAt FROM inputs WHERE target = ? ORDER BY size, id LIMIT ? OFFSET ?";
  return corpus.all(sql, [target, limit, offset]);
}

/** The inputs that joined a target's corpus last. */
export function latestInputs(corpus: Corpus, target: string, limit: number): InputRow[] {
  const sql = "SELECT id, size, added_at AS addedAt FROM inputs WHERE target = ? ORDER BY id DESC LIMIT ?";
  return corpus.all(sql, [target, limit]);
}

/** One input of a target's corpus. */
export function getInput(corpus: Corpus, target: string, id: number): Input | undefined {
  const row = corpus.get<{ input: string }>("SELECT input FROM inputs WHERE target = ? AND id = ?", [
    target,
    id,
  ]);
  return row && (JSON.parse(row.input) as Input);
}
