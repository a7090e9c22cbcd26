/** From one failure to one finding: a known bug explains it, or it is shrunk, blamed, compared and described. */
import { createHash } from "node:crypto";
import type { Report } from "../../corpus/records";
import { CHECKS, isCostly, ruleOf } from "../checks";
import type { Named } from "../checks/common/report";
import { failing } from "../execute/executor";
import { hasAll, repair, spotsOf, traitsIn, traitsOf } from "../grammar/traits/traits";
import { confirmSuperlinear } from "../minimize/pump";
import { type Case, casesOf } from "../model/case";
import { patternOf } from "../model/pattern";
import type { FailingRun } from "../model/run";
import type { KnownFinding } from "../model/slice";
import { causeOf, featureOf, isAtScale, isSameCheck, placeOf } from "./cause";
import { findingId, reportOf } from "./report";
import type { Lab } from "./lab";
import { type Bug, isSameAtScale, sameBugAmong } from "./same-bug";
import { shrink } from "./shrink";
import type { Telling } from "./telling";

/** Past this length, working up from a small size costs far less than shrinking with a timeout for every try. */
const LONG_HANG = 1000;
/** A shorter input cannot be pumped. Whether it hangs is left to the fresh process that confirms it. */
const MIN_PUMPED = 16;
const MAX_FACES = 24;
/** So many failures of a bug are shrunk, for its faces, before its code alone is enough to know it by. */
const ENOUGH_SHRUNK = 3;
/** One input can hold several bugs. */
const MAX_BUGS = 8;

export interface KnownBug extends Bug {
  id: string;
  key: string;
  /** Its other minimal inputs, where they need other traits or fail in another manner. */
  faces: Bug[];
}

/** What a failure turned out to be. */
export interface Identity {
  bug: KnownBug;
  /** The failure at its smallest, if it had to be shrunk. Unless the bug is new, this is one of its faces, with no blame. */
  report?: Report;
  isNew?: boolean;
}

const failsAlike = ({ failure: a }: Pick<Bug, "failure">, { failure: b }: Pick<Bug, "failure">): boolean =>
  isSameCheck(a, b) && a.site === b.site && (a.manner === b.manner || CHECKS[a.check].exhausts !== undefined);

const nameOf = ({ subject: { text, cuts, before }, failure }: Pick<Bug, "subject" | "failure">): string =>
  `${failure.check} ${ruleOf(failure)} ${cuts ?? ""} ${before} ${text.slice(0, LONG_HANG)}`;

/** Each further look at such a failure takes a long wait or a process. */
const isDear = (run: FailingRun): boolean => isAtScale(run) || isCostly(run.failure);

/** Only such a failure can be run again and again to find the code that tells. */
const isPlain = (run: FailingRun): boolean =>
  !CHECKS[run.failure.check].grave && !isAtScale(run) && run.subject.before === undefined;

/** Sorts one target's failures into bugs. */
export class Identifier {
  readonly known: KnownBug[] = [];
  /** Stored findings whose blame is of other code than this. */
  private readonly stale: KnownBug[] = [];
  /** The bug of each minimal input so far. */
  private readonly seen = new Map<string, KnownBug>();
  private readonly storedFaces = new Map<string, KnownBug>();
  /** How often shrinking has led to each bug. */
  private readonly shrunkTo = new Map<KnownBug, number>();
  private readonly tellings = new Map<string, Telling>();
  /** For each entry, the edges of ordinary documents that pass. */
  private readonly usual = new Map<string, number[]>();

  constructor(
    private readonly target: Named & { codeHash: string },
    private readonly lab: Lab,
    findings: readonly KnownFinding[] = [],
  ) {
    for (const finding of findings) {
      const { key, traits, shape: manner = "", site, telling } = finding.cause;
      const [subject] = casesOf(finding, lab.executor.entries);
      const failure = { check: finding.check, manner, site };
      const bug = {
        id: finding.id,
        key,
        subject,
        failure,
        feature: traits,
        faces: [],
        telling: [] as string[],
      };
      this.known.push(bug);
      for (const face of finding.faces ?? []) {
        const [subject] = casesOf(face, lab.executor.entries);
        this.storedFaces.set(
          nameOf({ subject, failure: { check: face.check ?? finding.check, manner } }),
          bug,
        );
      }
      if (telling?.codeHash === target.codeHash) bug.telling = telling.predicates;
      // Running one that may be costly could end this process.
      else if (!CHECKS[finding.check].grave && !isAtScale(bug)) this.stale.push(bug);
    }
  }

  private async tell(run: FailingRun): Promise<Telling> {
    const name = `${run.subject.entry} ${run.subject.text.length} ${nameOf(run)}`;
    if (!this.tellings.has(name)) this.tellings.set(name, await this.lab.tell(run.subject));
    return this.tellings.get(name)!;
  }

  /** Describes a minimal failure as a finding of its own, with no blame. Undefined if it does not fail so again. */
  private async examine(
    minimal: FailingRun,
  ): Promise<{ bug: Bug; report: Report; run: FailingRun } | undefined> {
    const { executor } = this.lab;
    const { subject } = minimal;
    const run = minimal.evidence ? minimal : await failing(executor, subject, { describe: true });
    if (!run || !isSameCheck(run.failure, minimal.failure)) return undefined;
    const { failure } = run;
    const feature = await featureOf(executor, run);
    const telling = isPlain(run) ? await this.tell(run) : { predicates: [] };
    const cause = causeOf(run, feature, telling, this.target.codeHash);
    const bug = { subject, failure, feature, telling: cause.telling!.predicates };
    return { bug, report: reportOf(this.target, run, cause), run };
  }

  /** Blames and describes a minimal failure, as a finding of its own. */
  async describe(minimal: FailingRun): Promise<Report | undefined> {
    const examined = await this.examine(minimal);
    return examined && { ...examined.report, blame: await this.lab.blame(examined.run) };
  }

  private async renewStale(): Promise<void> {
    for (const bug of this.stale.splice(0)) {
      const run = await failing(this.lab.executor, bug.subject, { describe: true });
      if (run && isSameCheck(run.failure, bug.failure)) Object.assign(bug, (await this.examine(run))?.bug);
    }
  }

  /** Whether a failure of any size may be this bug's doing: it runs through the code to blame, or else fails alike. */
  private async mayShow(bug: Bug, run: FailingRun): Promise<boolean> {
    if (!isSameCheck(bug.failure, run.failure)) return false;
    const place = placeOf(run.failure);
    if (bug.telling.length === 0 || isCostly(run.failure)) return failsAlike(bug, run);
    return place ? bug.telling.includes(place) : !!(await this.lab.shows(run.subject, bug.telling));
  }

  /**
   * Most failures are of known bugs, and this spares them the shrinking. It repairs the features of those in turn,
   * and returns the bug whose repair made the input pass, or what still fails.
   */
  private async explainAway(start: FailingRun): Promise<KnownBug | FailingRun> {
    let [run, spots] = [start, spotsOf(start.subject)];
    let traits = traitsIn(spots);
    for (const bug of this.known) {
      for (const face of isAtScale(bug) ? [] : [bug, ...bug.faces]) {
        const [first] = face.feature;
        const repaired = first && hasAll(traits, face.feature) && repair(run.subject, spots, first);
        if (!repaired || !(await this.mayShow(face, run))) continue;
        const rest = await failing(this.lab.executor, repaired);
        if (!rest) return bug;
        [run, spots] = [rest, spotsOf(rest.subject)];
        traits = traitsIn(spots);
      }
    }
    // `/proto/` refuses "aproto" and "protob": one bug with endless features. Its code gives it away.
    const place = placeOf(run.failure);
    for (const [bug, times] of this.shrunkTo) {
      const { telling, failure } = bug;
      if (times < ENOUGH_SHRUNK || telling.length === 0 || !isSameCheck(failure, run.failure)) continue;
      if (
        place ? telling.includes(place) : isPlain(run) && (await this.lab.shows(run.subject, telling, true))
      )
        return bug;
    }
    return run;
  }

  /**
   * The features that shrinking must not bring in, lest it slide from `"\f"` to a known `-0`. A known `"\u0100"` is
   * fair game for `"\u20ac"`, which passes without its escape.
   */
  private async foreignFeatures({ subject, failure }: FailingRun): Promise<string[][]> {
    const spots = spotsOf(subject);
    const [traits, foreign] = [traitsIn(spots), [] as string[][]];
    for (const { feature, failure: known } of this.known.flatMap((bug) => [bug, ...bug.faces])) {
      if (!isSameCheck(known, failure) || hasAll(traits, feature.slice(0, 1))) continue;
      let isAkin = false;
      for (const repaired of feature.map((trait) => repair(subject, spots, trait)))
        isAkin ||= !!repaired && !(await failing(this.lab.executor, repaired));
      if (!isAkin) foreign.push(feature);
    }
    return foreign;
  }

  /**
   * Shrinks a failure, and keeps its bug. Every valid input that is refused fails alike, so `[false]` could slide to
   * a `""` that fails for another reason. So it first takes only steps that keep its words and bring in no unusual code, and goes on from
   * there only if that keeps the code to blame.
   */
  private async smallest(start: FailingRun): Promise<FailingRun> {
    const { failure, valid, edges } = start;
    const { entry } = start.subject;
    const isFinal = (run: FailingRun): boolean =>
      !isAtScale(run) && run.subject.text.length <= LONG_HANG && this.seen.has(nameOf(run));
    if (isFinal(start)) return start;
    const foreign = isDear(start) || failure.faults ? [] : await this.foreignFeatures(start);
    const isForeign = (run: FailingRun): boolean => {
      const traits = foreign.length > 0 ? traitsOf(run.subject) : [];
      return foreign.some((feature) => hasAll(traits, feature));
    };
    const shrunk = (from: FailingRun, isOtherBug = isForeign): Promise<FailingRun> =>
      shrink(this.lab.executor, from, { dialect: this.target.dialect, isOtherBug, isFinal });
    if (!valid || !isPlain(start) || placeOf(failure)) return shrunk(start);
    if (!this.usual.has(entry)) this.usual.set(entry, await this.lab.usualEdges(entry));
    const allowed = new Set([...edges, ...this.usual.get(entry)!]);
    let wasHeld = false;
    const strays = (run: FailingRun): boolean =>
      (run.failure.manner !== failure.manner || run.edges.some((edge) => !allowed.has(edge))) &&
      (wasHeld = true);
    const near = await shrunk(start, (run) => strays(run) || isForeign(run));
    if (!wasHeld || isFinal(near)) return near;
    const far = await shrunk(near);
    const { predicates } = await this.tell(far);
    const isKept =
      predicates.length === 0 || (await this.lab.shows(near.subject, predicates, true)) !== false;
    return isKept ? far : near;
  }

  /** A search cuts calls off early. One that ends within the full limits is no hang, but may be superlinear. */
  private async settled(run: FailingRun): Promise<FailingRun | undefined> {
    const { subject, cost } = run;
    if (!cost.cutOff || subject.text.length <= MIN_PUMPED) return run;
    const patient = await this.lab.executor.run(subject, { patient: true });
    return patient.cost.cutOff ? run : this.asSlowness(subject, true);
  }

  private asSlowness(subject: Case, hasTimedOut: boolean): Promise<FailingRun | undefined> {
    const pattern = subject.pattern ?? patternOf(subject.text);
    return confirmSuperlinear(this.lab.executor, { ...subject, pattern }, hasTimedOut);
  }

  /** Says which bug a minimal failure is, and adds it if it is new. */
  async register(minimal: FailingRun): Promise<Identity | undefined> {
    const { subject } = minimal;
    const name = nameOf(minimal);
    const seen = isAtScale(minimal)
      ? this.known.find((bug) => isSameAtScale(bug, minimal))
      : this.seen.get(name);
    if (seen) return { bug: seen };
    const examined = await this.examine(minimal);
    if (!examined) return undefined;
    const { bug: found, report, run } = examined;
    const known = this.storedFaces.get(name) ?? (await sameBugAmong(this.lab, this.known, found));
    if (known) {
      this.seen.set(name, known);
      const covers = (face: Bug): boolean => hasAll(found.feature, face.feature) && failsAlike(face, found);
      if (![known, ...known.faces].some(covers) && known.faces.length < MAX_FACES) known.faces.push(found);
      return { bug: known, report };
    }
    const settled = await this.settled(minimal);
    if (settled !== minimal) return settled && this.register(settled);
    if (this.known.some(({ key }) => key === report.cause.key)) {
      report.cause.key += `#${createHash("sha256").update(subject.text).digest("hex").slice(0, 6)}`;
      report.id = findingId(report.target, report.cause.key);
    }
    report.blame = await this.lab.blame(run);
    const bug = { ...found, id: report.id, key: report.cause.key, faces: [] };
    this.known.push(bug);
    this.seen.set(name, bug);
    return { bug, report, isNew: true };
  }

  /**
   * Yields the bugs of a failure, and nothing if it does not hold up. After each new one it looks at what is left,
   * unless `putsOff` takes that for later.
   */
  async *identify(run: FailingRun, putsOff?: (rest: FailingRun) => boolean): AsyncGenerator<Identity> {
    await this.renewStale();
    const { subject, failure } = run;
    const { exhausts, grave } = CHECKS[failure.check];
    const large = this.known.find((bug) => isSameAtScale(bug, run));
    if (large) return yield { bug: large };
    const isSlow = exhausts === "time" && (!grave || subject.text.length > LONG_HANG);
    const slow = isSlow && (await this.asSlowness(subject, !!grave));
    if (slow || (exhausts && !grave)) {
      const identity = slow && (await this.register(slow));
      return identity ? yield identity : undefined;
    }
    for (let round = 0; round < MAX_BUGS; round++) {
      const rest = isAtScale(run) ? run : await this.explainAway(run);
      if ("id" in rest) return yield { bug: rest };
      if (putsOff?.(rest)) return;
      const minimal = await this.smallest(rest);
      const identity = await this.register(minimal);
      if (identity) this.shrunkTo.set(identity.bug, (this.shrunkTo.get(identity.bug) ?? 0) + 1);
      if (identity) yield identity;
      if (!identity?.report || isDear(rest) || minimal.subject.text === rest.subject.text) return;
    }
  }
}
