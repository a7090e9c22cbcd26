/** Runs a slice to its end, in as many processes as that takes. */
import { spell } from "../../corpus/input";
import type { Report } from "../../corpus/records";
import type { Case } from "../model/case";
import { BANNED_LENGTH } from "./steering";
import { CHECKS, isCostly } from "../checks";
import { failing } from "../execute/executor";
import { remoteLab } from "../identify/lab";
import { Identifier } from "../identify/identify";
import { asFlaky, confirm } from "../identify/confirm";
import { findEarlierCall, type Trail } from "../identify/earlier-call";
import type { Assignment, Notice } from "./protocol";
import { MAX_FAIR_LENGTH } from "../minimize/pieces";
import { SupervisedExecutor } from "../execute/supervised";
import type { KnownFinding, Slice, SliceEvent, SliceResult, TargetProfile } from "../model/slice";
import { Tally } from "./tally";
import type { WarmWorkers } from "./warm-workers";
import { WorkerDeath, WorkerProcess } from "../execute/worker-process";

export interface SliceOptions {
  /** Stops the slice early. It then resolves, within about two seconds, with what it has. */
  signal?: AbortSignal;
  onEvent?(event: SliceEvent): void;
  /** Where to take a worker from, and leave it afterwards. Without this the slice has a process to itself. */
  warm?: WarmWorkers;
}

const LEAK_NOTE =
  "It keeps memory from call to call until the heap is full, so its worker is restarted often and fuzzing is slow.";
const MAX_PROCESSES = 25;
/** A worker may be killed from outside now and then. This many deaths in a slice with no cause are said. */
const MAX_UNEXPLAINED = 3;
const STOP_GRACE_MS = 700;
const CONFIRM_GRACE_MS = 1800;

const isClosed = (error: unknown): boolean => error instanceof WorkerDeath && error.reason === "closed";

class Supervisor {
  private readonly tally = new Tally();
  private readonly checker: SupervisedExecutor;
  private readonly banned: string[] = [];
  private readonly avoid: string[][] = [];
  private readonly started = performance.now();
  private worker?: WorkerProcess;
  private profile?: TargetProfile;
  /** Confirming runs beside the fuzzing, one job at a time. */
  private jobs: Promise<void> = Promise.resolve();
  private trouble?: unknown;
  /** The running worker has state that a fresh one lacks, so it has to be replaced. */
  private spoiled = false;
  private unexplained = 0;
  private searchesLeft = 2;
  private stalled?: Case[];

  constructor(
    private readonly slice: Slice,
    private readonly options: SliceOptions,
  ) {
    this.checker = new SupervisedExecutor({ spec: slice.target, baseline: slice.baseline });
  }

  private get known(): KnownFinding[] {
    return [...this.slice.known, ...this.tally.result.reports];
  }

  private accept(report: Report): void {
    if (this.slice.known.some(({ id }) => id === report.id)) this.tally.hit(report.id);
    else if (this.tally.addReport(report)) this.options.onEvent?.({ type: "report", report });
  }

  private async explainUnsteady(trail: Trail | undefined, report: Report | undefined): Promise<void> {
    // Exhaustion that does not repeat was the machine, not the parser.
    if (report && CHECKS[report.check].exhausts) return;
    const known = this.known.find(({ before }) => before !== undefined);
    if (known) return this.tally.hit(known.id);
    const stateful =
      trail && this.searchesLeft-- > 0 ? await findEarlierCall(this.checker, trail) : undefined;
    if (stateful ?? report) this.accept(stateful ?? asFlaky(report!));
  }

  private enqueue(job: () => Promise<void>): void {
    this.jobs = this.jobs.then(job).catch((error) => void (isClosed(error) || (this.trouble ??= error)));
  }

  private receive(notice: Notice, from: WorkerProcess): void {
    if (notice.type === "progress") {
      this.tally.add(notice.progress);
      this.options.onEvent?.({
        type: "progress",
        executions: this.tally.result.executions,
        edges: this.tally.edges.size,
      });
    } else if (notice.type === "note") this.note(notice.text);
    else if (notice.type === "warning") this.tally.warn(notice.text);
    else if (notice.type === "unsteady") {
      this.enqueue(() => this.explainUnsteady(notice.trail, notice.report));
    } else if (notice.type === "report") {
      if (notice.report.pattern) notice.report.input = { text: spell(notice.report.pattern) };
      this.enqueue(async () => {
        const confirmed = await confirm(this.checker, notice.report);
        if (confirmed) return this.accept(confirmed);
        if (notice.report.kind === "mismatch" && from === this.worker) {
          this.spoiled = true;
          from.stop();
        }
        await this.explainUnsteady(notice.trail, notice.report);
      });
    }
  }

  /** Finds which of a dead worker's last inputs ended it. There is none when it leaked, or was killed. */
  private async investigate({ cases, reason, how }: WorkerDeath): Promise<void> {
    if (cases.length === 1) this.banned.push(cases[0].text.slice(0, BANNED_LENGTH));
    await this.checker.open();
    for (const subject of cases) {
      if (reason === "heap" && subject.text.length > MAX_FAIR_LENGTH) continue;
      const found = await failing(this.checker, subject);
      if (!found || !CHECKS[found.failure.check].grave || (cases.length > 1 && !isCostly(found.failure)))
        continue;
      this.banned.push(subject.text.slice(0, BANNED_LENGTH));
      const identifier = new Identifier(this.checker.about, remoteLab(this.checker), this.known);
      for await (const { bug, report, isNew } of identifier.identify(found)) {
        this.tally.hit(bug.id);
        if (report && !isNew) this.avoid.push(report.cause.traits);
        if (!isNew) continue;
        await this.checker.restart();
        const confirmed = await confirm(this.checker, report!);
        if (confirmed) this.accept(confirmed);
      }
      return;
    }
    if (reason === "heap" && cases.every(({ text }) => text.length <= MAX_FAIR_LENGTH)) this.noteLeak();
    else if (reason !== "heap" && ++this.unexplained === MAX_UNEXPLAINED)
      this.tally.warn(`Its worker keeps dying (${how}), and no input does that again in a fresh process.`);
  }

  private noteLeak(): void {
    const { tally, slice } = this;
    tally.result.cursor = {
      ...(slice.cursor === "skip" ? {} : slice.cursor),
      ...tally.result.cursor,
      leaks: 1,
    };
    this.note(LEAK_NOTE);
  }

  private note(note: string): void {
    const { profile } = this;
    if (!profile || profile.notes.includes(note)) return;
    profile.notes.push(note);
    this.options.onEvent?.({ type: "profile", profile });
  }

  private remaining(): Slice["budget"] | undefined {
    const { ms, runs } = this.slice.budget;
    const left = {
      ms: ms === undefined ? undefined : ms - (performance.now() - this.started),
      runs: runs === undefined ? undefined : runs - this.tally.result.executions,
    };
    return (left.ms ?? 1) > 0 && (left.runs ?? 1) > 0 ? left : undefined;
  }

  /** Returns true if the process finished the slice. */
  private async runProcess(attempt: number): Promise<boolean> {
    const { slice, tally } = this;
    const { signal, warm } = this.options;
    const earlier = attempt === 0 ? warm?.take(slice) : undefined;
    const bornAt = earlier?.bornAt ?? performance.now();
    const worker = (this.worker =
      earlier?.worker ??
      new WorkerProcess({ spec: slice.target, baseline: slice.baseline }, { background: true }));
    worker.onNotice = (notice) => this.receive(notice as Notice, worker);
    this.spoiled = false;
    try {
      const profile = earlier?.profile ?? (await worker.open());
      if (!this.profile) this.options.onEvent?.({ type: "profile", profile });
      this.profile ??= profile;
      const assignment: Assignment = {
        ...slice,
        seed: slice.seed + attempt * 7919,
        // A slow start leaves a short slice a little time all the same.
        budget: {
          ...(this.remaining() ?? { runs: slice.budget.runs === undefined ? undefined : 0 }),
          ...this.timeLeft(attempt),
        },
        inputs: [...slice.inputs, ...tally.result.inputs],
        known: this.known,
        cursor: tally.result.cursor ?? slice.cursor,
        banned: this.banned,
        avoid: this.avoid,
        stalled: this.stalled?.splice(0),
      };
      const isFit = await worker.request({ type: "job", module: "fuzz/slice-job", input: assignment });
      // Confirming its last reports may yet show that it is spoiled.
      if (isFit && warm) await this.jobs;
      const isSound = isFit && !this.spoiled && !signal?.aborted && !this.trouble;
      if (isSound && warm?.keep(slice, { worker, profile, bornAt })) this.worker = undefined;
      return !this.spoiled;
    } catch (error) {
      if (!(error instanceof WorkerDeath)) throw error;
      if (!this.profile) return false;
      if (error.reason === "stuck" && !this.stalled) this.stalled = error.cases;
      else if (error.reason !== "closed") this.enqueue(() => this.investigate(error));
      return false;
    } finally {
      await this.worker?.close();
    }
  }

  private timeLeft(attempt: number): { ms?: number } {
    const { ms } = this.slice.budget;
    return ms === undefined ? {} : { ms: Math.max(this.remaining()?.ms ?? 0, attempt === 0 ? ms / 2 : 0) };
  }

  async run(): Promise<SliceResult> {
    const { signal } = this.options;
    const timers: NodeJS.Timeout[] = [];
    const abort = (): void => {
      this.worker?.stop();
      // A target that is still loading is left a little longer, as a result needs its profile.
      timers.push(setTimeout(() => this.profile && void this.worker?.close(), STOP_GRACE_MS));
      timers.push(
        setTimeout(() => void Promise.all([this.worker?.close(), this.checker.close()]), CONFIRM_GRACE_MS),
      );
    };
    signal?.addEventListener("abort", abort);
    try {
      for (let attempt = 0; attempt < MAX_PROCESSES; attempt++) {
        const finishing = this.runProcess(attempt);
        if (signal?.aborted) abort();
        const finished = await finishing;
        await this.jobs;
        if (this.trouble) throw this.trouble;
        if ((finished && !this.spoiled) || signal?.aborted || (this.profile && !this.remaining())) break;
        if (attempt === MAX_PROCESSES - 1)
          this.tally.warn(`A slice was given up early, after ${MAX_PROCESSES} of its workers had died.`);
      }
    } finally {
      signal?.removeEventListener("abort", abort);
      timers.forEach(clearTimeout);
      await this.checker.close();
    }
    if (!this.profile)
      throw (
        signal?.reason ??
        new Error(`Every worker for ${this.slice.target.name} was killed before it had loaded.`)
      );
    return { profile: this.profile, ...this.tally.finish(this.slice.known.map(({ id }) => id)) };
  }
}

/**
 * Runs one slice in a worker process. A hang, an exit or an exhausted heap becomes a report, and the slice goes
 * on in a new process. Every report has been confirmed in a process that did no fuzzing.
 *
 * @throws UserError when the target does not load, or refuses everything; the signal's reason when it is stopped before it has loaded.
 */
export function runSlice(slice: Slice, options: SliceOptions = {}): Promise<SliceResult> {
  return new Supervisor(slice, options).run();
}
