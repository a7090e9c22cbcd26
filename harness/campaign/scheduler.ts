import type { Lane } from "../worker/slice";

/** What a campaign's budget is counted in. */
export type Unit = "ms" | "runs";

/** The next slice: for whom, on which lane, and how long in the campaign's unit. */
export interface Plan {
  target: string;
  lane: Lane;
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
const BYTE_SHARE = 0.12;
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

  /** Plans a slice and charges for it, or returns nothing when it is better to wait. */
  next(situation: Situation): Plan | undefined {
    if (this.exhausted(situation.msLeft)) return undefined;
    const queue = situation.ready.toSorted((a, b) => this.account(a).turn - this.account(b).turn);
    for (const target of queue) {
      const plan = this.plan(target, situation);
      if (!plan) continue;
      this.charge(plan, plan.size);
      return plan;
    }
    return undefined;
  }

  /** Takes note of a slice that ran. */
  finish(plan: Plan, { executions, gained, cut }: Yield): void {
    // A slice that fell short by itself is charged in full, or a target that always does would never end.
    if (this.unit === "runs" && (cut || executions > plan.size)) this.charge(plan, executions - plan.size);
    const account = this.account(plan.target);
    account.finished++;
    if (gained) account.promise = 1;
    else if (plan.lane === "grammar" || this.lane === "bytes") account.promise /= 2;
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

  private plan(target: string, { targets, slots, msLeft }: Situation): Plan | undefined {
    const { longest, first, least } = this.sizes;
    const account = this.account(target);
    const timed = this.unit === "ms";
    const left = timed ? Math.max(msLeft, least) : this.total - this.spent;
    const fairShare = (timed ? this.total * slots : this.total) / targets;
    const mixed = this.lane === "both" && fairShare * BYTE_SHARE >= least;
    const fit = (size: number, room: number): number => Math.ceil(room - size < least ? room : size);

    // The byte lane is paid ahead, so that its slices are few and long. It waits for a corpus to start from.
    const horizon = Math.min(
      Math.max(fairShare, account.spent),
      account.spent + Math.min(account.spent, 4 * longest),
    );
    const owed = BYTE_SHARE * horizon - account.spentOnBytes;
    const due = mixed && owed >= least && account.spentOnBytes <= BYTE_SHARE * account.spent;
    if (due && account.finished > 0)
      return { target, lane: "bytes", size: fit(Math.min(owed, longest), left) };

    const own = mixed ? fairShare * (1 - BYTE_SHARE) : fairShare;
    let size: number;
    if (targets > slots) size = account.spent === 0 ? first : Math.max(first, own / 4);
    else size = Math.max(timed ? 0 : first, (own * targets) / slots);
    size = Math.max(timed ? least : 1, Math.min(size, own, longest));

    const room = due && !timed ? left - owed : left;
    if (due && room < least) return undefined;
    // A target that has not started yet must find something left.
    const reserved =
      targets > 1 && [...this.accounts.values()].some((other) => other !== account && other.spent === 0);
    const lane = this.lane === "bytes" ? "bytes" : "grammar";
    return { target, lane, size: reserved ? Math.floor(Math.min(size, room)) : fit(size, room) };
  }

  private charge({ target, lane }: Plan, amount: number): void {
    const account = this.account(target);
    this.spent += amount;
    account.spent += amount;
    if (lane === "bytes") account.spentOnBytes += amount;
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
