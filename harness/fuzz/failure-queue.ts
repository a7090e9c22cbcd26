/** Failures waiting to be looked into. A cheap signature decides which are worth the time. */
import { CHECKS } from "../checks";
import { LEXICAL, weightOf } from "../grammar/traits/phrases";
import { traitsOf } from "../grammar/traits/traits";
import type { Case } from "../model/case";
import type { Failure } from "../model/run";

export interface Queued {
  subject: Case;
  failure: Failure;
  signature: string;
  /** The inputs that ran before it, the latest last. */
  history: () => string[];
}

const MAX_WAITING = 3000;
const MAX_REPEATS = 48;
const MAX_SIGNATURES = 20_000;

/** A hang takes long to look into, and must not keep the quick findings waiting. */
export const isHang = ({ check }: Failure): boolean => CHECKS[check].exhausts === "time";

export class FailureQueue {
  /** The latest failures whose signature is not new. One can hide a new bug, so they are looked into as time allows. */
  readonly repeats: Queued[] = [];
  /** Traits that bring a known bug about all by themselves. */
  readonly knownTraits = new Set<string>();
  private readonly fresh: Queued[] = [];
  private readonly freshHangs: Queued[] = [];
  private readonly tallies = new Map<string, { count: number; id?: string }>();

  private signatureOf(subject: Case, { check, manner, faults, place }: Failure, finely: boolean): string {
    const { text, entry, cuts } = subject;
    if (faults?.length) {
      const traits = faults.slice(0, 4);
      const known = traits.length > 1 ? traits.find((trait) => this.knownTraits.has(trait)) : undefined;
      return known ?? `${check} ${entry} ${traits} ${place}`;
    }
    const traits = finely && text.length < 100 ? traitsOf(subject) : [];
    const telling = traits
      .filter((trait) => weightOf(trait) >= LEXICAL && !trait.startsWith("fault:"))
      .slice(0, 2);
    return `${check} ${manner} ${entry} ${cuts?.length ? "cut" : ""} ${text.length > 500} ${telling}`;
  }

  /**
   * @param novel it reached code that no failure had.
   * @param finely spend a few microseconds more on its signature, as suits inputs that were each made to differ.
   */
  offer({ subject, failure, history }: Omit<Queued, "signature">, novel: boolean, finely: boolean): void {
    const signature = this.signatureOf(subject, failure, finely);
    let tally = this.tallies.get(signature);
    if (!tally && this.tallies.size < MAX_SIGNATURES) {
      this.tallies.set(signature, (tally = { count: 0 }));
      novel = true;
    }
    if (tally) tally.count++;
    const queued = { subject, failure, history, signature };
    const queue = isHang(failure) ? this.freshHangs : this.fresh;
    if (novel && queue.length < MAX_WAITING) queue.push(queued);
    else if (this.repeats.push(queued) > 2 * MAX_REPEATS) this.repeats.splice(0, MAX_REPEATS);
  }

  /** True while a fresh failure that is no hang is waiting. */
  get hasQuick(): boolean {
    return this.fresh.length > 0;
  }

  /** The next failure that is unlike any before. */
  takeFresh(hangsToo: boolean): Queued | undefined {
    return this.fresh.shift() ?? (hangsToo ? this.freshHangs.shift() : undefined);
  }

  /** Says which finding a signature's failures count towards. */
  attribute(signature: string, id: string): void {
    const tally = this.tallies.get(signature);
    if (tally) tally.id = id;
    else this.tallies.set(signature, { count: 1, id });
  }

  /** The failures of each finding since this was last asked. */
  takeHits(): Record<string, number> {
    const hits: Record<string, number> = {};
    for (const tally of this.tallies.values()) {
      if (tally.id === undefined || tally.count === 0) continue;
      hits[tally.id] = (hits[tally.id] ?? 0) + tally.count;
      tally.count = 0;
    }
    return hits;
  }
}
