import {
  type Report,
  type TargetFigures,
  addHits,
  addInputs,
  addSamples,
  countFindings,
  getFinding,
  idForReport,
  measureInputs,
  saveReport,
  saveTarget,
  trimInputs,
} from "../../corpus";
import { ownCoverage } from "../../corpus/own-code";
import type { TargetSpec } from "../../targets/contract";
import { unfinishedIn } from "../fuzz/stages";
import type { Cursor, SliceResult, TargetProfile } from "../model/slice";
import type { TargetResult } from "./contract";
import { withFormerDialect } from "./former-dialect";
import type { CampaignLog } from "./log";
import { lastingPart, storedSweeps, type Sweeps, sweepsFor } from "./sweeps";

/** How many findings may await attention for one target. Past that it has a fault of its own, not that many bugs. */
export const MAX_FINDINGS = { open: 200, flaky: 20 } as const;

/** A shorter campaign may not have tried every deviation once, so it calls no toleration stale. */
const ENOUGH_TO_JUDGE = 10_000;

/** What a slice has done so far. */
export interface Tally {
  /** On the log's clock. */
  startedAt: number;
  executions: number;
  edges: number;
}

/** What one campaign has learnt about one target, and the only way in which that reaches the database. */
export class Ledger {
  profile?: TargetProfile;
  error?: Error;
  /** How far its finite stages have got on this code. */
  cursor?: Cursor;
  pruned?: TargetResult["pruned"];
  /** The slices under way. */
  readonly running = new Set<Tally>();
  /** The tolerations that were needed. */
  readonly needed = new Set<string>();
  inputs: { count: number; bytes: number };
  private readonly inputsStart: number;
  private readonly edges = new Set<number>();
  private readonly warnings = new Set<string>();
  private readonly totals = { executions: 0, seconds: 0, slices: 0 };
  private firstFindingSeconds?: number;
  private sweeps?: Sweeps;

  /** With `resumes`, its finite stages go on from where an earlier night left them. */
  constructor(
    private readonly log: CampaignLog,
    public spec: TargetSpec,
    private readonly resumes = false,
  ) {
    this.sweeps = storedSweeps(log.corpus, spec.name);
    this.spec = withFormerDialect(log.corpus, spec);
    this.inputs = measureInputs(log.corpus, spec.name);
    this.inputsStart = this.inputs.count;
  }

  /** Whether any slice has handed in a result. */
  get hasRun(): boolean {
    return this.totals.slices > 0;
  }

  /** Whether there are sweeps to go on from, if its code proves to be the same. */
  get mayResume(): boolean {
    return this.resumes && this.sweeps !== undefined;
  }

  /** Takes in what loading the target showed. */
  loaded(profile: TargetProfile): void {
    const before = this.profile;
    const changed = before !== undefined && before.codeHash !== profile.codeHash;
    // A slice can add a note as it runs, such as that this system has no byte lane.
    const news = profile.notes.filter((note) => !before?.notes.includes(note));
    if (before && !changed && !this.error && news.length === 0) return;
    this.profile = { ...profile, notes: [...profile.notes] };
    this.error = undefined;
    if (this.resumes && (!before || changed)) this.resume(profile);
    this.save();
    if (changed) {
      this.edges.clear();
      this.log.say("info", "Its code has changed.", this.spec.name);
    }
    for (const note of news) this.log.say("info", note, this.spec.name);
  }

  private resume(profile: TargetProfile): void {
    const sweeps = sweepsFor(this.spec, profile, this.sweeps);
    if (sweeps === this.sweeps) this.cursor = sweeps.cursor;
    for (const code of (this.sweeps = sweeps).needed) this.needed.add(code);
  }

  private save(): void {
    const profile = { ...this.profile!, sweeps: this.sweeps };
    saveTarget(this.log.corpus, this.spec, profile);
  }

  /** Takes in how far a slice's finite stages got. After a warning they may have missed something, so no later night is told. */
  swept(cursor: Cursor): void {
    this.cursor = cursor;
    if (!this.resumes || !this.sweeps || this.warnings.size > 0) return;
    this.sweeps = { ...this.sweeps, cursor: lastingPart(cursor), needed: [...this.needed] };
    this.save();
  }

  /** Stores a report at once, and returns whether it made a new finding. */
  store(report: Report): boolean {
    const { corpus, campaign } = this.log;
    const from = getFinding(corpus, idForReport(corpus, report))?.status;
    if (!from && this.isFull(report)) return false;
    const { finding, change } = saveReport(corpus, report, { campaign });
    if (change === "new" || change === "regressed") this.firstFindingSeconds ??= this.log.ms / 1000;
    if (change) this.log.changed(change, finding, from);
    return change === "new";
  }

  /** Stores the rest of a slice's result, and returns whether it gained coverage. */
  absorb(result: Omit<SliceResult, "profile">, seconds: number, created: ReadonlySet<string>): boolean {
    const { corpus, campaign } = this.log;
    const { name } = this.spec;
    const stored = new Map(result.reports.map((report) => [report.id, idForReport(corpus, report)]));
    // A new finding was stored with its first hit.
    const hits = Object.entries(result.hits).map(([id, count]) => [
      stored.get(id) ?? id,
      Math.max(0, count - Number(created.has(id))),
    ]);
    const added = corpus.transaction(() => {
      addHits(corpus, Object.fromEntries(hits) as SliceResult["hits"], campaign);
      for (const [id, samples] of Object.entries(result.samples))
        addSamples(corpus, stored.get(id) ?? id, samples);
      const count = addInputs(corpus, name, result.inputs);
      if (count > 0) trimInputs(corpus, name);
      return count;
    });
    this.inputs = measureInputs(corpus, name);
    const edgesBefore = this.edges.size;
    for (const edge of result.edges) this.edges.add(edge);
    for (const code of result.toleratedUsed) this.needed.add(code);
    for (const warning of result.warnings ?? []) this.warnings.add(warning);
    this.totals.executions += result.executions;
    this.totals.seconds += seconds;
    this.totals.slices++;
    return added > 0 && this.edges.size > edgesBefore;
  }

  figures(): TargetFigures {
    const { name, version } = this.spec;
    const running = [...this.running];
    return {
      ...{ name, version, codeHash: this.profile?.codeHash, ...this.totals },
      executions: running.reduce((sum, tally) => sum + tally.executions, this.totals.executions),
      seconds: running.reduce(
        (sum, { startedAt }) => sum + (this.log.ms - startedAt) / 1000,
        this.totals.seconds,
      ),
      edges: Math.max(this.edges.size, ...running.map((tally) => tally.edges)),
      edgesTotal: this.profile?.edgesTotal ?? 0,
      ...(this.profile?.modules && ownCoverage(this.spec, this.profile.modules, this.edges)),
      inputsStart: this.inputsStart,
      inputsEnd: this.inputs.count,
      openFindings: countFindings(this.log.corpus, { target: name, status: ["open", "regressed"] }),
      error: this.error?.message,
    };
  }

  /**
   * `whole` says that the campaign ran to its end; only then does an unused toleration mean anything.
   * `sweeps` is false for the byte lane alone, which has no stage that could finish.
   */
  result(whole: boolean, sweeps = true): TargetResult {
    const { profile, pruned, firstFindingSeconds } = this;
    const judged = whole && !this.error && this.totals.executions >= ENOUGH_TO_JUDGE;
    const staleTolerations = judged ? (profile?.tolerate ?? []).filter((code) => !this.needed.has(code)) : [];
    const caveats = { unfinished: sweeps ? unfinishedIn(this.cursor) : [], warnings: [...this.warnings] };
    return {
      ...this.figures(),
      notes: profile?.notes ?? [],
      ...caveats,
      staleTolerations,
      firstFindingSeconds,
      pruned,
    };
  }

  private isFull({ target, flaky }: Report): boolean {
    const group = flaky ? "flaky" : "open";
    const count = countFindings(this.log.corpus, {
      target,
      status: flaky ? "flaky" : ["open", "regressed"],
    });
    if (count < MAX_FINDINGS[group]) return false;
    const message = `It has ${MAX_FINDINGS[group]} ${group} findings; no more are stored until some are fixed or triaged.`;
    this.warnings.add(message);
    this.log.say("warning", message, target);
    return true;
  }
}
