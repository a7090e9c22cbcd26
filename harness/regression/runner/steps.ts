/**
 * Counts steps as a campaign does, for the tests of timeouts: a loop that outlasts the step budget may still end
 * within any time limit that is safe on a busy machine. It is a file of its own because it brings a JavaScript parser.
 */
import type { Reproducer } from "../../../corpus/records";
import type { LoadedTarget, TargetSpec } from "../../../targets/contract";
import { entriesOf, type Outcome } from "../../checks/call";
import { type Case, casesOf } from "../../checks/case";
import { describeOutcome } from "../../checks/describe";
import { measureGrowth } from "../../checks/growth";
import { installProbes } from "../../engine/probes";
import { Executor } from "../../worker/executor";
import { probe } from "../../worker/probe";
import { type Answer, unfinished } from "./protocol";

export { rewrite } from "../../engine/rewriter";

/** Answers if the steps show a hang or superlinear growth. */
export type StepCounter = (reproducer: Reproducer) => Promise<Answer | undefined>;

/** No supervisor reads a journal here, and the child has its own watchdog. */
class BareExecutor extends Executor {
  override async call(subject: Case): Promise<Outcome> {
    return this.callBare(subject);
  }
}

/** Loads an instrumented copy of a target, and sets its step budget by probing it. */
export async function stepCounter(
  spec: TargetSpec,
  load: (rewriter: string) => Promise<LoadedTarget>,
): Promise<StepCounter> {
  installProbes();
  const target = await load(__filename);
  const executor = new BareExecutor(target, { limits: spec.limits });
  await probe(spec, target, executor, true);
  executor.patient = true;
  return async (reproducer) => {
    const [subject] = casesOf(reproducer, entriesOf(target));
    const outcome = await executor.call(subject);
    if (outcome.kind === "hang") return unfinished("hang", describeOutcome(outcome));
    if (!subject.pump) return undefined;
    const growth = await measureGrowth(subject, async (sized) => {
      const { kind } = await executor.call(sized);
      return { steps: executor.steps, ms: 0, cutOff: kind === "hang" };
    });
    const points = growth?.points.map(({ size, cost }) => `${cost} steps for ${size} characters`);
    return points && unfinished("superlinear", points.join(", "));
  };
}
