import type { Entry } from "../../corpus/records";
import type { LoadedTarget, TargetLimits } from "../../targets/contract";
import { entriesOf } from "../checks/common/call";
import type { Rules, Trial } from "../checks/common/check";
import type { Case } from "../model/case";
import type { Run } from "../model/run";
import { looksPolluted, watchBuiltIns } from "./built-ins";
import { type Caller, counted, restoring, settled, then, timed, watched } from "./call";
import { collectGarbage, effects } from "./containment";
import type { Executor, RunOptions } from "./executor";
import { stoppedDeep } from "./instrument/probes";
import { writeJournal } from "./journal";
import { type Limit, Limits } from "./limits";
import { MAX_FRAMES, MAX_SHORT, runOf } from "./locate";
import { tryCase } from "./trial";

/** Shorter inputs run without the watchdog until the target has stalled once. The supervisor ends that first stall. */
const UNGUARDED_LENGTH = 20_000;
/** A regular expression needs more than this to go round in circles for long. */
const HARMLESS_LENGTH = 20;
const EVERYDAY_LENGTH = 2000;
/** A call on a shorter input is too quick to time. */
const TIMED_LENGTH = 200;
/** A call on a longer input starts with no garbage left from earlier ones. */
const HUGE_LENGTH = 2_000_000;
const RELOAD_LIMIT_MS = 15_000;
/** Only an input with one of these can reach a built-in by walking keys, so only then are all of them compared. */
const REACHES_BUILT_INS = /proto|constructor|valueOf|String|Propert|Getter|Setter|\\u00[4-7]/;

export interface LocalOptions {
  /** Stack frames are given relative to this. */
  root: string;
  limits?: TargetLimits;
  /** Use every safeguard on every call, and not only those that the target has shown a need for. */
  careful?: boolean;
  reload?(): Promise<LoadedTarget>;
}

/** A target in this process. It cannot survive an exhausted heap or a signal; `SupervisedExecutor` can. */
export class LocalExecutor implements Executor {
  readonly entries: Entry[];
  readonly limits: Limits;
  readonly restoreBuiltIns = watchBuiltIns();
  /** What the target has been seen to do, and so which safeguards its calls need. */
  readonly habits = { waits: false, stalls: false, stallsEasily: false, tampers: false };
  /** Calls under the step budget alone. Whoever uses it provides the journal and the watchdog for a whole batch. */
  readonly bare: Caller;

  constructor(
    public target: LoadedTarget,
    public rules: Rules,
    private readonly options: LocalOptions,
  ) {
    this.entries = entriesOf(target);
    const { properties = {} } = target;
    rules.properties = Object.keys(properties).filter((name) => typeof properties[name] === "function");
    this.limits = new Limits(options.limits);
    this.bare = restoring(counted(this, this.limits.quick), () => {
      if (!looksPolluted()) return undefined;
      this.habits.tampers = true;
      return this.restoreBuiltIns();
    });
  }

  async renew(): Promise<void> {
    writeJournal([], RELOAD_LIMIT_MS);
    this.target = (await this.options.reload?.()) ?? this.target;
    this.rules.toNumber = this.target.toNumber;
  }

  /** Calls that are safe on their own: each is journalled as `subject`, and ended if it stalls. */
  guarded(subject: Case, limit: Limit = this.limits.quick): Caller {
    const { habits, options } = this;
    const { text } = subject;
    const caller: Caller = (call) => {
      const { length } = call;
      const mayStall = length > (habits.stalls ? HARMLESS_LENGTH : UNGUARDED_LENGTH);
      const isWatched = options.careful || limit.patient || mayStall;
      // The watchdog may run a starved call a second time, and the supervisor must leave it room for that.
      writeJournal([subject], limit.ms(length) * (isWatched ? 2.5 : 1));
      effects.stray = effects.exit = undefined;
      if (length > HUGE_LENGTH) collectGarbage();
      const plain = length < TIMED_LENGTH ? counted(this, limit) : timed(counted(this, limit));
      const pending = (isWatched ? watched(plain, limit) : plain)(call);
      habits.waits ||= pending instanceof Promise;
      return then(pending, (outcome) => {
        if (outcome.kind !== "stopped" || outcome.by !== "watchdog") return outcome;
        habits.stalls = true;
        habits.stallsEasily ||= length <= EVERYDAY_LENGTH;
        return outcome;
      });
    };
    const mayTamper =
      options.careful ||
      habits.tampers ||
      (text.length < 5000 && text.includes("{") && REACHES_BUILT_INS.test(text));
    return mayTamper ? restoring(caller, this.restoreBuiltIns) : caller;
  }

  /** Runs a case with every safeguard that it needs. Capturing stacks costs more than most parses. */
  async trial(subject: Case, { patient, describe }: RunOptions = {}): Promise<Trial> {
    const caller = this.guarded(subject, patient ? this.limits.full : this.limits.quick);
    const frames = Error.stackTraceLimit;
    Error.stackTraceLimit = describe ? 3 * MAX_FRAMES : 0;
    try {
      const waits = this.options.careful || effects.hasStrayed;
      return await tryCase(subject, this.rules, waits ? settled(caller) : caller);
    } finally {
      Error.stackTraceLimit = frames;
    }
  }

  async run(subject: Case, options: RunOptions = {}): Promise<Run> {
    let trial = await this.trial(subject, options);
    if (!options.describe && trial.failedCheck?.locatedBy === "stack" && trial.outcome.kind === "thrown")
      trial = await this.trial(subject, { ...options, describe: true });
    // Endless recursion spends a search's few steps before it fills the stack.
    if (!options.patient && subject.text.length <= MAX_SHORT && trial.outcome.cost.cutOff && stoppedDeep()) {
      const longer = await this.trial(subject, { ...options, patient: true });
      trial = longer.failedCheck?.exhausts === "stack" ? longer : await this.trial(subject, options);
    }
    return runOf(trial, options.describe, { root: this.options.root, files: this.target.files });
  }
}
