/** Work that has had nothing to do can save up this much time, and one long step puts it no further in debt than this. */
const [MAX_CREDIT_MS, MAX_DEBT_MS] = [300, 1000];

/** The time that one kind of work is owed. Its share dwindles for as long as it finds nothing new. */
export class Allowance {
  private credit = 1;
  /** The time that it has spent since it last found something new. */
  private barren = 0;

  constructor(private earnedUntil = 0) {}

  get isOwed(): boolean {
    return this.credit > 0;
  }

  /** Adds its share of the time up to `now`: half of it after `patience` spent in vain, a third after twice that, and so on. */
  earn(now: number, share: number, patience: number): void {
    const earned = ((now - this.earnedUntil) * share) / (1 + this.barren / patience);
    this.credit = share === Infinity ? 1 : Math.min(MAX_CREDIT_MS, this.credit + earned);
    this.earnedUntil = now;
  }

  charge(spent: number, hasYielded: boolean): void {
    this.credit = Math.max(-MAX_DEBT_MS, this.credit - spent);
    this.barren = hasYielded ? 0 : this.barren + spent;
  }
}
