import type { Corpus } from "./corpus";
import type { Input } from "./records";
import { hashOf, sizeOf } from "./summary";
import { ensureTarget } from "./targets";

/** An input of a target's corpus. Ids only grow. */
export interface StoredInput {
  id: number;
  input: Input;
}

/** Adds inputs to a target's corpus, and returns how many it did not have. */
export function addInputs(corpus: Corpus, target: string, inputs: readonly Input[]): number {
  return corpus.transaction(() => {
    ensureTarget(corpus, target);
    let added = 0;
    for (const input of inputs) {
      added += corpus.run(
        "INSERT OR IGNORE INTO inputs (target, hash, size, added_at, input) VALUES (?, ?, ?, ?, ?)",
        [target, hashOf({ input }), sizeOf(input), Date.now(), JSON.stringify(input)],
      ).changes;
    }
    return added;
  });
}

/** A target's corpus, the smallest input first. */
export function listInputs(corpus: Corpus, target: string, limit = -1): StoredInput[] {
  return corpus
    .all<{ id: number; input: string }>(
      "SELECT id, input FROM inputs WHERE target = ? ORDER BY size, id LIMIT ?",
      [target, limit],
    )
    .map(({ id, input }) => ({ id, input: JSON.parse(input) as Input }));
}

/** How many inputs a target's corpus has, and their size. */
export function measureInputs(corpus: Corpus, target: string): { count: number; bytes: number } {
  return corpus.get(
    "SELECT count(*) AS count, coalesce(sum(size), 0) AS bytes FROM inputs WHERE target = ?",
    [target],
  ) as { count: number; bytes: number };
}

export function removeInputs(corpus: Corpus, ids: readonly number[]): void {
  corpus.run("DELETE FROM inputs WHERE id IN (SELECT value FROM json_each(?))", [JSON.stringify(ids)]);
}
