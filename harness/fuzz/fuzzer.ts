/** What all stages share: running cases, keeping those that reach something new, and queueing those that fail. */
import type { Input } from "../../corpus/records";
import type { Trial } from "../checks/common/check";
import { effects, runWithin } from "../execute/containment";
import type { Executor } from "../execute/executor";
import { Coverage, Ending } from "../execute/instrument/coverage";
import { endExecution } from "../execute/instrument/probes";
import { writeJournal } from "../execute/journal";
import type { LocalExecutor } from "../execute/local";
import type { Opened } from "../execute/open";
import { tryCase } from "../execute/trial";
import { Dictionary } from "../grammar/dictionary";
import { Random } from "../grammar/random";
import { companions } from "../grammar/sweeps";
import { depthOf } from "../grammar/tree";
import { type Case, inputOf } from "../model/case";
import type { Cursor } from "../model/slice";
import { everyCase } from "./cases";
import { Harvester } from "./harvest";
import { Investigator } from "./investigator";
import { Meter } from "./meter";
import type { Assignment, Notice } from "./protocol";
import { Repeats } from "./repeats";
import { Seeds } from "./seeds";

const BATCH_LIMIT_MS = 250;
const REPORT_EVERY_MS = 250;
const { setImmediate } = globalThis;

/** Where cases come from. Stored ones are not handed back as new, and failures of systematic ones are told apart more finely. */
type Origin = "stored" | "systematic" | "random";

export class Fuzzer {
  readonly local: LocalExecutor;
  readonly random: Random;
  /** These five are the running slice's. All else lasts as long as the process. */
  assignment!: Assignment;
  meter!: Meter;
  investigator!: Investigator;
  notify!: (notice: Notice) => void;
  cursor?: Cursor;
  readonly coverage = new Coverage();
  readonly seeds = new Seeds();
  readonly repeats = new Repeats();
  readonly dictionary = new Dictionary();
  /** Texts that the target's comparisons suggest. */
  readonly suggested: string[] = [];
  readonly tolerated = new Set<string>();
  /** An earlier process ran out of memory with no one input to blame. */
  readonly leaks: boolean;
  /** How many inputs have reached a new edge, or a new side of a condition. */
  newPaths = 0;
  /** The stored inputs that it has been given, and those that it has handed in. */
  readonly stored = new Set<string>();
  private readonly executor: Executor;
  private readonly harvester = new Harvester(this.dictionary);
  private readonly unwatched: Case[] = [];
  /** Cases to run again with care: to hold them against the baseline, or to see which changed a built-in. */
  private readonly doubted: Case[] = [];
  private readonly unsent = { inputs: [] as Input[], executions: 0, edges: 0, at: 0 };
  private lastBatch: readonly Case[] = [];
  private batches = 0;
  private sawStray = false;

  constructor(
    readonly opened: Opened,
    { cursor, seed }: Assignment,
  ) {
    ({ local: this.local, executor: this.executor } = opened);
    this.leaks = typeof cursor === "object" && cursor.leaks === 1;
    this.random = new Random(seed);
    Error.stackTraceLimit = 0;
  }

  /** Starts a slice. Which bugs are known is taken afresh from each, as findings are closed and merged meanwhile. */
  begin(assignment: Assignment, notify: (notice: Notice) => void): void {
    const meter = new Meter(assignment.budget);
    const investigator = new Investigator(this.opened, assignment, meter, notify);
    Object.assign(this, { assignment, notify, meter, investigator, cursor: undefined });
    this.seeds.favour(assignment.baseline?.favoured);
    Object.assign(this.unsent, { executions: 0, edges: 0, at: 0 });
    if (assignment.stalled !== undefined || assignment.known.some(({ cause }) => cause.shape === "watchdog"))
      this.local.habits.stalls = this.local.habits.stallsEasily = true;
  }

  /** Grows with each input that reaches a new edge, and with each new bug. */
  get gains(): number {
    return this.newPaths + this.investigator.newBugs;
  }

  /** False for a case past the target's limits, or one that would only run into a costly known bug. */
  admits(subject: Case): boolean {
    const { maxLength = Infinity, maxDepth } = this.assignment.target.limits ?? {};
    if (subject.text.length > maxLength || (maxDepth !== undefined && depthOf(subject.text) > maxDepth))
      return false;
    return !this.investigator.steering.avoids(subject);
  }

  /** Takes in the trial that has just ended, and reads its coverage. `index` is its place in `batch`. */
  record(trial: Trial, origin: Origin = "random", batch: readonly Case[] = [], index = 0): void {
    const { subject, outcome, objection, tolerated } = trial;
    const accepted = outcome.kind === "value";
    this.meter.executions++;
    if (outcome.kind === "stopped") this.investigator.steering.noteHang(this.meter.executions);
    const novelty = this.coverage.record(
      objection ? Ending.failed : accepted ? Ending.accepted : Ending.refused,
    );
    if (novelty > 1) this.newPaths++;
    if (novelty > (objection ? 1 : 0) && (accepted || outcome.kind === "thrown"))
      this.keep(subject, accepted, novelty, origin);
    if (tolerated) for (const code of tolerated) this.tolerated.add(code);
    if (!objection) return;
    if (this.assignment.baseline) return void this.doubted.push(subject);
    const earlier = this.lastBatch;
    const history = (): string[] => textsOf([...earlier, ...batch.slice(0, index)]).slice(-200);
    this.investigator.queue.offer(
      { subject, failure: objection, history },
      novelty > 1,
      origin === "systematic",
    );
  }

  private keep(subject: Case, accepted: boolean, novelty: number, origin: Origin): void {
    if (!this.seeds.add(subject.text, accepted, novelty > 1)) return;
    this.stored.add(subject.text);
    if (origin !== "stored") this.unsent.inputs.push(inputOf(subject));
    if (novelty < 2 || subject.text.length >= 200) return;
    this.unwatched.push(subject);
    this.suggested.push(...companions(subject.text, this.dictionary.words));
  }

  /** Has the comparisons that the target makes on a text watched, after the next batch. */
  watch(text: string): void {
    const subject: Case = { text, entry: this.local.entries[0] };
    if (this.admits(subject)) this.unwatched.push(subject);
  }

  /** Runs what it can of a batch with no waiting, and under one watchdog if it needs any. Returns how far it got. */
  private runStraight(
    batch: Case[],
    from: number,
    origin: Origin,
  ): { next: number; pending?: Promise<Trial> } {
    const { local } = this;
    if (effects.hasStrayed) return { next: from, pending: local.trial(batch[from]) };
    let index = from;
    let pending: Promise<Trial> | undefined;
    const runAll = (): void => {
      for (; index < batch.length; index++) {
        const trial = tryCase(batch[index], local.rules, local.bare);
        if (trial instanceof Promise) return void ((pending = trial), (local.habits.waits = true));
        this.record(trial, origin, batch, index);
      }
    };
    const finished = local.habits.stallsEasily ? runWithin(BATCH_LIMIT_MS, runAll) : (runAll(), true);
    if (finished || index >= batch.length) return { next: index, pending };
    // The machine may only have been busy: the call that was cut off is made again, with a limit of its own.
    endExecution();
    return { next: index, pending: local.trial(batch[index]) };
  }

  /** Runs those of a batch that have not been run before, up to the budget's last run. */
  async run(cases: Case[], origin: Origin = "random"): Promise<void> {
    const batch: Case[] = [];
    const { runsLeft } = this.meter;
    let characters = 0;
    for (const subject of cases) {
      if (batch.length >= runsLeft || this.repeats.has(subject) || !this.admits(subject)) continue;
      batch.push(subject);
      characters += subject.text.length;
    }
    writeJournal(batch, BATCH_LIMIT_MS);
    this.meter.spend(cases.length, characters);
    for (let index = 0; index < batch.length; index++) {
      const { next, pending } = this.runStraight(batch, index, origin);
      if (!pending) break;
      const start = performance.now();
      this.record(await pending, origin, batch, (index = next));
      if (performance.now() - start > 1) {
        writeJournal(batch.slice(index), BATCH_LIMIT_MS);
        if (this.meter.isSpent()) break;
      }
    }
    this.lastBatch = batch;
    await this.afterBatch(batch, origin);
  }

  /** Runs each text on every entry, with every sampled check. */
  runThoroughly(texts: string[]): Promise<void> {
    return this.run(
      texts.flatMap((text) => everyCase(this.local, this.random, text)),
      "systematic",
    );
  }

  /** Runs up to `most` of the doubted cases again, and queues those that fail. */
  async settleDoubts(most = Infinity, origin: Origin = "random"): Promise<void> {
    const history = (): string[] => textsOf(this.lastBatch);
    for (const subject of this.doubted.splice(0).slice(0, most)) {
      this.meter.checkpoint(subject);
      const { failure } = await this.executor.run(subject);
      if (failure)
        this.investigator.queue.offer({ subject, failure, history }, false, origin === "systematic");
    }
  }

  private async afterBatch(batch: Case[], origin: Origin): Promise<void> {
    const { local } = this;
    if (this.batches++ % 8 === 0 || origin === "systematic") {
      // Timers and rejections of the target's surface here.
      await new Promise((resolve) => setImmediate(resolve));
      if (local.restoreBuiltIns() && !local.habits.tampers) {
        local.habits.tampers = true;
        this.doubted.push(...batch);
      }
    }
    if (effects.hasStrayed && !this.sawStray) {
      this.sawStray = true;
      this.repeats.clear();
      this.suggested.push(...batch.map(({ text }) => text), ...this.seeds.texts());
    }
    await this.investigator.checkHealth(() => textsOf(batch));
    await this.settleDoubts(Infinity, origin);
    for (const subject of this.unwatched.splice(0))
      this.suggested.push(...(await this.harvester.watch(subject.text, () => local.trial(subject))));
    this.harvester.update(this.coverage.edges);
    this.report(this.leaks || this.batches < 4);
  }

  /** Tells the supervisor what has happened, if it is time to. */
  report(now = false): void {
    const { unsent, meter } = this;
    if (!now && meter.now() - unsent.at < REPORT_EVERY_MS) return;
    const { edges } = this.coverage;
    const progress = {
      executions: meter.executions - unsent.executions,
      edges: edges.slice(unsent.edges),
      inputs: unsent.inputs.splice(0),
      hits: this.investigator.queue.takeHits(),
      samples: this.investigator.samples.splice(0),
      toleratedUsed: [...this.tolerated].filter((code) => this.local.rules.tolerate.has(code)),
      cursor: this.cursor,
    };
    Object.assign(unsent, { executions: meter.executions, edges: edges.length, at: meter.now() });
    this.notify({ type: "progress", progress });
  }
}

/** The texts that could be an earlier call's. */
function textsOf(cases: readonly Case[]): string[] {
  return cases.map(({ text }) => text).filter((text) => text.length < 5000);
}
