import type { Lane } from "../model/slice";

/** What a campaign's budget is counted in. */
export type Unit = "ms" | "runs";

/** The next slice: for whom, on which lane, and how long in the campaign's unit. */
export interface Plan {
  target: string;
  lane: Lane;
  /** The byte lane's share of a grammar slice. */
  byteShare?: number;
  size: number;
}

/** What came of a slice. */
export interface Yield {
  executions: number;
  /** Whether it reached new edges. */
  gained: boolean;
  /** Whether it was stopped before its budget was spent. */
  cut: boolean;
}

/** What the scheduler is told each time it is asked. */
export interface Situation {
  /** The targets that a slice could start for now. */
  ready: readonly string[];
  /** How many targets are still in the campaign. */
  targets: number;
  /** How many slices can run at once. */
  slots: number;
  /** The campaign's time that is left. It is not read when the unit is runs. */
  msLeft: number;
}

interface Account {
  spent: number;
  spentOnBytes: number;
  finished: number;
  /** 1 after a slice that gained coverage, and halved by each that did not. */
  promise: number;
  /** What it has spent, discounted while it was gaining. The lowest goes next. */
  turn: number;
}

/** Every slice pays for a process start, so `least` is the smallest that is worth one. */
export const SIZES: Record<Unit, { longest: number; first: number; least: number }> = {
  ms: { longest: 30_000, first: 1500, least: 600 },
  runs: { longest: 1_500_000, first: 50_000, least: 1000 },
};
export const BYTE_SHARE = 0.1;
/** While targets take turns, a slice is at most this many times all that its target has had. */
const GROWTH = 4;
/** A target that has just gained coverage gets this many times the share of one that has long stopped. */
const GAIN_WEIGHT = 4;

/** Shares a budget between targets and lanes. It reads no clock and draws no random number. */
export class Scheduler {
  private readonly accounts = new Map<string, Account>();
  private readonly sizes: (typeof SIZES)[Unit];
  private spent = 0;

  /** `total` is the campaign's length in `unit`, or Infinity. */
  constructor(
    readonly unit: Unit,
    private readonly total: number,
    private readonly lane: Lane | "both",
  ) {
    this.sizes = SIZES[unit];
  }

  /** Whether too little is left for another slice. A campaign always gets its first. */
  exhausted(msLeft: number): boolean {
    if (this.unit === "runs") return this.spent >= this.total;
    return this.spent > 0 && msLeft < this.sizes.least;
  }

  /** Plans a slice and charges for it, or returns nothing when no target is ready or too little is left. */
  next(situation: Situation): Plan | undefined {
    if (this.exhausted(situation.msLeft)) return undefined;
    const [target] = situation.ready.toSorted((a, b) => this.account(a).turn - this.account(b).turn);
    if (target === undefined) return undefined;
    const plan = this.plan(target, situation);
    this.charge(plan, plan.size);
    return plan;
  }

  /** Takes note of a slice that ran. */
  finish(plan: Plan, { executions, gained, cut }: Yield): void {
    // A slice that fell short by itself is charged in full, or a target that always does would never end.
    if (this.unit === "runs" && (cut || executions > plan.size)) this.charge(plan, executions - plan.size);
    const account = this.account(plan.target);
    account.finished++;
    account.promise = gained ? 1 : account.promise / 2;
  }

  /** Gives back the budget of a slice that did not run. */
  refund(plan: Plan): void {
    this.charge(plan, -plan.size);
  }

  /** Brings a target that was away level with the others, so that it does not get all that it missed at once. */
  rejoin(target: string): void {
    const others = [...this.accounts].filter(([name]) => name !== target).map(([, account]) => account.turn);
    const account = this.account(target);
    account.turn = Math.max(account.turn, ...others.map((turn) => turn - this.sizes.longest));
  }

  private sizeFor(account: Account, { targets, slots, msLeft }: Situation): number {
    const { longest, first, least } = this.sizes;
    const timed = this.unit === "ms";
    const left = timed ? Math.max(msLeft, least) : this.total - this.spent;
    const fairShare = (timed ? this.total * slots : this.total) / targets;
    let size: number;
    if (targets > slots) size = account.spent === 0 ? first : Math.max(first, fairShare / 4);
    else size = Math.max(timed ? 0 : first, (fairShare * targets) / slots);
    // Targets that take turns each get a second look before any gets a long one.
    if (timed && targets > slots) size = Math.min(size, Math.max(first, GROWTH * account.spent));
    size = Math.max(timed ? least : 1, Math.min(size, fairShare, longest));

    // A target that has not started yet must find something left.
    const reserved =
      targets > 1 && [...this.accounts.values()].some((other) => other !== account && other.spent === 0);
    return reserved ? Math.floor(Math.min(size, left)) : Math.ceil(left - size < least ? left : size);
  }

  private plan(target: string, situation: Situation): Plan {
    const account = this.account(target);
    const size = this.sizeFor(account, situation);
    if (this.lane !== "both") return { target, lane: this.lane, size };
    // What is too little to start libFuzzer for is saved up for a later slice.
    const owed = Math.min(BYTE_SHARE * (account.spent + size) - account.spentOnBytes, size / 2);
    return { target, lane: "grammar", size, ...(owed >= this.sizes.least / 2 && { byteShare: owed / size }) };
  }

  private charge({ target, byteShare = 0 }: Plan, amount: number): void {
    const account = this.account(target);
    this.spent += amount;
    account.spent += amount;
    account.spentOnBytes += amount * byteShare;
    account.turn += amount / (1 + (GAIN_WEIGHT - 1) * account.promise);
  }

  private account(target: string): Account {
    const account = this.accounts.get(target) ?? {
      spent: 0,
      spentOnBytes: 0,
      finished: 0,
      promise: 1,
      turn: 0,
    };
    this.accounts.set(target, account);
    return account;
  }
}
