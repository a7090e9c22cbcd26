/** Looks into queued failures: makes each happen again, has it identified, and tells the supervisor what is new. */
import type { Face, Report } from "../../corpus/records";
import { faceOf, sizeOf } from "../../corpus/summary";
import { CHECKS, isCostly } from "../checks";
import type { Named } from "../checks/common/report";
import { type Executor, failing, wrap } from "../execute/executor";
import type { LocalExecutor } from "../execute/local";
import type { Opened } from "../execute/open";
import { Identifier, type Identity } from "../identify/identify";
import { type Lab, localLab } from "../identify/lab";
import { reportOf } from "../identify/report";
import { type Case, ORDINARY } from "../model/case";
import { type CheckName, excused, type FailingRun } from "../model/run";
import { Allowance } from "./allowance";
import { FailureQueue, isHang, type Queued } from "./failure-queue";
import type { Meter } from "./meter";
import type { Assignment, Notice } from "./protocol";
import { Steering } from "./steering";

/** The share of the time that may go to failures that look new, and to ones that do not. */
const [FRESH_SHARE, REPEAT_SHARE] = [0.6, 0.08];
const REPEAT_PATIENCE_MS = 300;
/** For this many executions, which meet most of the shallow bugs, hangs wait their turn. */
const QUICK_ONLY = 8000;
const MAX_FACE_LENGTH = 200;
/** So many bugs in one target mostly mean that it is being called wrongly, and each costs time on every failure. */
export const MAX_BUGS = 200;
/** So many unsteady failures are passed on. After the first, a failure must repeat `STEADY` times to count. */
const [MAX_UNSTEADY, STEADY] = [2, 12];
const MAX_TRAIL_LENGTH = 5000;
/** In characters: some 12,000 calls on a short input. */
const RECURRENCE_WORK = 500_000;

export class Investigator {
  readonly queue = new FailureQueue();
  readonly steering: Steering;
  readonly samples: [string, Face][] = [];
  /** Time spent on failures that look new, and on large inputs that showed a new bug. */
  readonly spent = { fresh: 0, large: 0 };
  newBugs = 0;
  /** Runs with care, within the slice's time, and never on state that an earlier call has left. */
  readonly executor: Executor;
  private readonly local: LocalExecutor;
  private readonly target: Named;
  private readonly lab: Lab;
  private readonly identifier: Identifier;
  private readonly repeats = new Allowance();
  private unsteadyLeft = MAX_UNSTEADY;
  private ordinaryPasses?: boolean;
  /** One call has been seen to change the next, so each careful call gets an ordinary one before it. */
  keepsState: boolean;

  constructor(
    opened: Opened,
    private readonly assignment: Assignment,
    private readonly meter: Meter,
    private readonly notify: (notice: Notice) => void,
  ) {
    const { local, executor, spec, profile } = opened;
    this.local = local;
    this.target = { name: spec.name, dialect: local.rules.dialect };
    this.executor = wrap(executor, async (subject, options) => {
      meter.checkpoint(subject);
      if (this.keepsState) await this.checkHealth();
      if (subject.before !== undefined) {
        // An earlier call matters only to a case that passes alone.
        const alone = await executor.run({ ...subject, before: undefined });
        if (alone.failure) return { ...excused(alone), subject };
        await this.checkHealth();
      }
      return executor.run(subject, options);
    });
    this.lab = localLab({ ...opened, executor: this.executor }, (subject) => {
      meter.checkpoint(subject);
      return this.steering.avoids(subject);
    });
    this.identifier = new Identifier(
      { ...this.target, codeHash: profile.codeHash },
      this.lab,
      assignment.known,
    );
    this.steering = new Steering(assignment);
    this.keepsState = assignment.known.some(({ before }) => before !== undefined);
    this.learn();
  }

  private get knowsFlaky(): boolean {
    return this.assignment.known.some(({ cause }) => cause.key.startsWith("flaky|"));
  }

  private get ordinary(): Case {
    return { text: ORDINARY, entry: this.local.entries[0] };
  }

  /**
   * Parses an ordinary document, which clears state that lasts one call. If it used to pass and now keeps failing,
   * the state is lasting: the supervisor is told to look for its source, and the target is loaded again.
   */
  async checkHealth(history: () => string[] = () => []): Promise<void> {
    const passes = async (): Promise<boolean> => !(await this.local.trial(this.ordinary)).objection;
    this.ordinaryPasses ??= await passes();
    if (!this.ordinaryPasses || (await passes()) || (await passes())) return;
    const trail = { subject: this.ordinary, history: history() };
    if (this.unsteadyLeft-- > 0) this.notify({ type: "unsteady", trail });
    this.keepsState = true;
    await this.local.renew();
  }

  private learn(): void {
    const { known } = this.identifier;
    for (const { feature } of known.flatMap((bug) => [bug, ...bug.faces]))
      if (feature.length === 1) this.queue.knownTraits.add(feature[0]);
    this.steering.learn(known);
  }

  /** Shrinking a failure that comes and goes would end at another input each time, and each would look new. */
  private async failingSteadily(subject: Case): Promise<FailingRun | undefined> {
    const isWary = this.knowsFlaky || this.unsteadyLeft < MAX_UNSTEADY;
    let found = await failing(this.executor, subject);
    for (let again = 0; isWary && found && again < STEADY && !isCostly(found.failure); again++)
      found = await failing(this.executor, subject);
    return found;
  }

  private async reproduce({ subject, history, failure }: Queued): Promise<FailingRun | undefined> {
    await this.checkHealth();
    const found = await this.failingSteadily(subject);
    if (found || CHECKS[failure.check].exhausts || this.assignment.baseline) return found;
    for (const before of history().slice(-3).reverse()) {
      const stateful = await this.failingSteadily({ ...subject, before });
      if (stateful) return ((this.keepsState = true), stateful);
    }
    if (this.unsteadyLeft-- > 0) {
      const trail = { subject, history: history() };
      this.notify({ type: "unsteady", trail, report: await this.recurrence(subject, failure.check) });
    }
    return undefined;
  }

  /** Runs a case that has stopped failing again and again: a counter or a cache may have to go round first. */
  private async recurrence(subject: Case, check: CheckName): Promise<Report | undefined> {
    if (this.keepsState || this.knowsFlaky) return undefined;
    for (let work = 0; work < RECURRENCE_WORK; work += 20 + subject.text.length) {
      const found = await failing(this.executor, subject, { describe: true });
      if (found?.failure.check === check)
        return reportOf(this.target, found, { key: check, traits: [] }, await this.lab.blame(found));
    }
    return undefined;
  }

  private record(
    { bug, report, isNew }: Identity,
    { subject, signature, history }: Omit<Queued, "failure">,
  ): void {
    this.queue.attribute(signature, bug.id);
    if (!report) return;
    this.learn();
    if (isNew) {
      this.newBugs++;
      // A busy worker sends little at a time, so megabytes of text would hold up every later message.
      const input = report.pattern ? { text: "" } : report.input;
      const trail = subject.text.length <= MAX_TRAIL_LENGTH ? { subject, history: history() } : undefined;
      this.notify({ type: "report", report: { ...report, input }, trail });
    } else if (sizeOf(report.input) <= MAX_FACE_LENGTH && !isCostly(bug.failure)) {
      // A face guards against a fix that covers the finding's own input only.
      this.samples.push([bug.id, faceOf(report)]);
    }
  }

  /** Records what `identities` yields, each at once, since the slice may end in the middle of the next. */
  private async recordAll(
    identities: AsyncIterable<Identity>,
    queued: Omit<Queued, "failure">,
  ): Promise<Identity[]> {
    const all: Identity[] = [];
    for await (const identity of identities) this.record(all[all.push(identity) - 1], queued);
    return all;
  }

  private async investigate(queued: Queued, hangsToo: boolean): Promise<void> {
    if (this.identifier.known.length >= MAX_BUGS) {
      const text = `It has ${MAX_BUGS} findings that fail, so further failures are not looked into. Fix or tolerate some.`;
      return this.notify({ type: "warning", text });
    }
    if (this.steering.avoids(queued.subject)) return;
    const found = await this.reproduce(queued);
    if (!found) return;
    // Behind a quick failure there may be a hang, which has to wait like any other.
    const putsOff = ({ subject, failure }: FailingRun): boolean => {
      if (hangsToo || !isHang(failure)) return false;
      this.queue.offer({ subject, failure, history: queued.history }, false, true);
      return true;
    };
    const identities = await this.recordAll(this.identifier.identify(found, putsOff), queued);
    if (found.cost.cutOff && !isCostly(found.failure) && identities.length === 0) this.local.limits.relax();
  }

  /** Looks into the failure of a large input at once, and says whether it held up. */
  async investigateNow(found: FailingRun): Promise<boolean> {
    const { subject, failure } = found;
    const queued = {
      subject,
      signature: `large ${failure.check} ${failure.manner} ${failure.site}`,
      history: () => [],
    };
    const start = this.meter.now();
    const identities = await this.meter.uncounted(() =>
      this.recordAll(this.identifier.identify(found), queued),
    );
    if (identities.some(({ isNew }) => isNew)) this.spent.large += this.meter.now() - start;
    return identities.length > 0;
  }

  /** Looks into waiting failures, within their share of the time; with `all`, into every fresh one. */
  async work(all = false): Promise<void> {
    const { meter, spent, queue } = this;
    const hangsToo = all || meter.executions > QUICK_ONLY;
    while (all || spent.fresh <= FRESH_SHARE * meter.now()) {
      const [start, queued] = [meter.now(), queue.takeFresh(hangsToo)];
      if (!queued) break;
      await this.investigate(queued, hangsToo && (isHang(queued.failure) || !queue.hasQuick));
      spent.fresh += meter.now() - start;
    }
    this.repeats.earn(meter.now(), REPEAT_SHARE, REPEAT_PATIENCE_MS);
    while (!all && queue.repeats.length > 0 && this.repeats.isOwed) {
      const [start, queued, bugs] = [meter.now(), queue.repeats.pop()!, this.newBugs];
      if (hangsToo || !isHang(queued.failure)) await this.investigate(queued, hangsToo);
      this.repeats.charge(meter.now() - start, this.newBugs > bugs);
    }
  }
}
