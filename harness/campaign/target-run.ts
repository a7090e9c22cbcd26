import { createHash } from "node:crypto";
import {
  RETENTION,
  type Report,
  StorageError,
  countFindings,
  creditWorker,
  hashOf,
  listInputs,
  saveTargetError,
} from "../../corpus";
import type { TargetSpec } from "../../targets/contract";
import { UserError } from "../../targets/user-error";
import type { Slice, SliceEvent, TargetProfile } from "../model/slice";
import { pruneCorpus, replayFindings } from "./chores";
import type { CampaignLog } from "./log";
import { knownFindings } from "./known";
import { Ledger, type Tally } from "./ledger";
import { LostSlice, type Pool } from "./pool";
import type { Yield } from "./scheduler";

const CHORES = { replay: replayFindings, prune: pruneCorpus };
/** A corpus is pruned when it has grown to this share of what retention allows, and has doubled since last time. */
const PRUNE_AT = 0.3;
/** How many of its workers may fail in a row, for no known reason, before a target is given up. */
const MAX_MISHAPS = 3;
/** Code that differs at every load is fuzzed as it comes, after this many replays in a row. */
const MAX_RESTARTS = 2;

interface Setting {
  seed: number;
  /** Remote slices carry the hash of the code, so it must be loaded here first. */
  remote: boolean;
  /** Whether it is the campaign's only target. */
  alone: boolean;
  /** Whether the finite stages go on from an earlier night. */
  resumes: boolean;
}

/** One target's course through a campaign: its chores, its slices, and what becomes of it when they fail. */
export class TargetRun {
  readonly ledger: Ledger;
  /** What must be done before it gets another slice. */
  chore?: keyof typeof CHORES;
  choreRunning = false;
  /** When it was given up, on the log's clock. */
  brokenAt?: number;
  /** When its findings were last replayed. */
  replayedAt = 0;
  private slicesStarted = 0;
  private mishaps = 0;
  private restarts = 0;
  private sweeping = false;
  private prunedTo = { count: 0, bytes: 0 };
  /** What is under way, with the time at which it began. */
  private readonly stoppers = new Map<AbortController, number>();

  constructor(
    private readonly log: CampaignLog,
    spec: TargetSpec,
    private readonly setting: Setting,
  ) {
    this.ledger = new Ledger(log, spec, setting.resumes);
    const mustLoad = setting.remote || this.ledger.mayResume;
    if (mustLoad || countFindings(log.corpus, { target: spec.name }) > 0) this.chore = "replay";
  }

  get spec(): TargetSpec {
    return this.ledger.spec;
  }

  /** Ends its running slices and its chore early. The slices hand in what they have. */
  stop(): void {
    for (const stopper of this.stoppers.keys()) stopper.abort();
  }

  /** Ends the slices that began before `ms`. A chore is never cut short for lack of time. */
  stopSlices(ms: number): void {
    for (const [stopper, startedAt] of this.stoppers) if (startedAt < ms) stopper.abort();
  }

  /** Runs the pending chore. It throws only what must end the campaign. */
  async runChore(): Promise<void> {
    const chore = this.chore as keyof typeof CHORES;
    const stopper = new AbortController();
    this.stoppers.set(stopper, Infinity);
    this.choreRunning = true;
    this.chore = undefined;
    try {
      await CHORES[chore](this.log, this.ledger, stopper.signal);
      if (chore === "prune") this.prunedTo = this.ledger.inputs;
      else this.replayedAt = this.log.ms;
    } catch (error) {
      if (stopper.signal.aborted && !(error instanceof StorageError)) return;
      if (chore === "prune" && !(error instanceof StorageError)) {
        this.prunedTo = this.ledger.inputs;
        this.log.say("warning", `Its corpus was not pruned: ${(error as Error).message}`, this.spec.name);
        return;
      }
      this.fail(error);
      if (this.brokenAt === undefined) this.chore ??= chore;
    } finally {
      this.stoppers.delete(stopper);
      this.choreRunning = false;
    }
  }

  /** Runs one slice and stores what it gives; undefined if it gave nothing. It throws only what must end the campaign. */
  async runSlice(pool: Pool, work: Pick<Slice, "lane" | "byteShare" | "budget">): Promise<Yield | undefined> {
    const { ledger, log, spec } = this;
    const sweeps = work.lane === "grammar" && !this.sweeping;
    const slice: Slice = {
      ...{ target: spec, ...work, seed: this.nextSeed(), cursor: sweeps ? this.ledger.cursor : "skip" },
      inputs: listInputs(log.corpus, spec.name).map(({ input }) => input),
      known: knownFindings(log.corpus, spec.name),
    };
    const stopper = new AbortController();
    const startedAt = log.ms;
    const tally: Tally = { startedAt, executions: 0, edges: 0 };
    const [stored, created] = [new Set<string>(), new Set<string>()];
    let codeHash = ledger.profile?.codeHash;
    let thrown: unknown;

    // What older code did must not reopen a finding that the newer code has fixed.
    const current = (): boolean => codeHash === ledger.profile?.codeHash;
    const store = (report: Report): void => {
      const key = `${report.id} ${hashOf(report)} ${report.flaky}`;
      if (!current() || stored.has(key)) return;
      stored.add(key);
      if (ledger.store(report)) created.add(report.id);
    };
    const onEvent = (event: SliceEvent): void => {
      try {
        if (event.type === "progress")
          Object.assign(tally, { executions: event.executions, edges: event.edges });
        else if (event.type === "report") store(event.report);
        else {
          codeHash = event.profile.codeHash;
          this.notice(event.profile, stopper.signal.aborted);
        }
      } catch (error) {
        thrown ??= error;
        stopper.abort();
      }
    };

    this.stoppers.set(stopper, startedAt);
    ledger.running.add(tally);
    if (sweeps) this.sweeping = true;
    try {
      const { worker, result, cut } = await pool.run({ slice, codeHash, signal: stopper.signal, onEvent });
      if (thrown) throw thrown;
      if (!ledger.profile || !current()) return undefined;
      result.reports.forEach(store);
      const gained = ledger.absorb(result, (log.ms - startedAt) / 1000, created);
      creditWorker(log.corpus, worker, result.executions);
      if (sweeps && result.cursor) ledger.swept(result.cursor);
      if (this.isOvergrown()) this.chore ??= "prune";
      this.mishaps = 0;
      return { executions: result.executions, gained, cut };
    } catch (error) {
      if (thrown || error instanceof StorageError) throw thrown ?? error;
      if (error instanceof LostSlice) log.say("warning", error.message, spec.name);
      else if (!stopper.signal.aborted) this.fail(error);
      return undefined;
    } finally {
      this.stoppers.delete(stopper);
      ledger.running.delete(tally);
      if (sweeps) this.sweeping = false;
    }
  }

  /** Takes in what a slice has loaded. If that is new code, all that is under way stops for a replay. */
  private notice(profile: TargetProfile, stopped: boolean): void {
    const known = this.ledger.profile;
    if (known?.codeHash === profile.codeHash) this.restarts = 0;
    else if (known && stopped) return;
    else if (known && this.restarts++ < MAX_RESTARTS) {
      this.stop();
      this.ledger.cursor = undefined;
      this.chore = "replay";
      return;
    }
    this.ledger.loaded(profile);
  }

  private fail(error: unknown): void {
    if (error instanceof StorageError) throw error;
    const { log, spec } = this;
    const cause = error instanceof Error ? error : new Error(String(error));
    if (!(cause instanceof UserError) && ++this.mishaps < MAX_MISHAPS) {
      log.say("warning", `A worker failed: ${cause.message}`, spec.name);
      return;
    }
    const repeated = this.ledger.error?.message === cause.message;
    this.ledger.error = cause;
    this.brokenAt = log.ms;
    this.chore = undefined;
    this.mishaps = 0;
    saveTargetError(log.corpus, spec.name, cause.message);
    const remedy = cause instanceof UserError && cause.remedy ? ` ${cause.remedy}` : "";
    // An only target that never ran ends the campaign with this very error, which need not be said twice.
    if (repeated || (this.setting.alone && !this.ledger.hasRun)) return;
    log.say("error", cause.message + remedy, spec.name);
  }

  private isOvergrown(): boolean {
    const { count, bytes } = this.ledger.inputs;
    return (
      count > Math.max(PRUNE_AT * RETENTION.inputsPerTarget, 2 * this.prunedTo.count) ||
      bytes > Math.max(PRUNE_AT * RETENTION.inputBytesPerTarget, 2 * this.prunedTo.bytes)
    );
  }

  /** It leaves the target's name out, so that a seed means the same wherever the file lies. */
  private nextSeed(): number {
    return (
      createHash("sha256").update(`${this.setting.seed} ${this.slicesStarted++}`).digest().readUInt32LE() >>>
      1
    );
  }
}
