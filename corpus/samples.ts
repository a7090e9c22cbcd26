import type { Corpus } from "./corpus";
import { getFinding } from "./findings";
import type { Reproducer } from "./records";
import { hashOf, previewOf, reproducerOf, sizeOf } from "./summary";

/** How many further inputs a finding keeps. */
export const MAX_SAMPLES = 8;

/** A further input of a finding. */
export interface Sample extends Reproducer {
  id: number;
}

/** Adds inputs to a finding, leaving out its own and repeats. Past the bound, the smallest stay. */
export function addSamples(corpus: Corpus, finding: string, reproducers: readonly Reproducer[]): void {
  corpus.transaction(() => {
    const owner = getFinding(corpus, finding);
    if (!owner) return;
    const ownHash = hashOf(owner);
    for (const reproducer of reproducers) {
      const hash = hashOf(reproducer);
      if (hash === ownHash) continue;
      corpus.run(
        "INSERT OR IGNORE INTO samples (finding, hash, preview, size, added_at, reproducer) VALUES (?, ?, ?, ?, ?, ?)",
        [
          finding,
          hash,
          previewOf(reproducer),
          sizeOf(reproducer.input),
          Date.now(),
          JSON.stringify(reproducerOf(reproducer)),
        ],
      );
    }
    corpus.run(
      `DELETE FROM samples WHERE finding = @finding AND (hash = @ownHash OR id IN
         (SELECT id FROM samples WHERE finding = @finding AND hash != @ownHash ORDER BY size, id LIMIT -1 OFFSET @max))`,
      { finding, ownHash, max: MAX_SAMPLES },
    );
  });
}

/** A finding's further inputs, the smallest first. */
export function listSamples(corpus: Corpus, finding: string): Sample[] {
  return corpus
    .all<{ id: number; reproducer: string }>(
      "SELECT id, reproducer FROM samples WHERE finding = ? ORDER BY size, id",
      [finding],
    )
    .map(({ id, reproducer }) => ({ ...(JSON.parse(reproducer) as Reproducer), id }));
}
