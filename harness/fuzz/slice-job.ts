/** A slice, inside its worker. */
import { getHeapStatistics } from "node:v8";
import { collectGarbage, effects } from "../execute/containment";
import type { Opened } from "../execute/open";
import { textOf } from "../model/case";
import { everyCase } from "./cases";
import { Fuzzer } from "./fuzzer";
import { OutOfTime } from "./meter";
import type { Assignment, Notice } from "./protocol";
import { runStages } from "./schedule";
import { byteLane } from "./stages/bytes";

const REPLAY_BATCH = 200;
/** Stored inputs may take up this much of a budget in runs, so that a small one still tries something new. */
const REPLAY_SHARE = 0.5;

async function replayCorpus(fuzzer: Fuzzer): Promise<void> {
  const { meter, local, random, assignment, stored } = fuzzer;
  const texts = assignment.inputs.map(textOf).filter((text) => !stored.has(text));
  // A process that will not live long cannot spend its life going over old ground.
  if (fuzzer.leaks) return texts.forEach((text) => fuzzer.seeds.add(text, true));
  const reserve = meter.runsLeft * (1 - REPLAY_SHARE);
  while (texts.length > 0 && !meter.isSpent() && !(meter.runsLeft < reserve)) {
    const batch = texts.splice(0, REPLAY_BATCH);
    for (const text of batch) stored.add(text);
    await fuzzer.run(
      batch.flatMap((text) => everyCase(local, random, text)),
      "stored",
    );
  }
}

/** A target that leaks, keeps state or throws from timers is better off in a new process. */
function isFitToGoOn({ leaks, investigator, local }: Fuzzer): boolean {
  if (leaks || effects.hasStrayed || investigator.keepsState || local.habits.tampers) return false;
  collectGarbage();
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used < limit / 3;
}

let lasting: Fuzzer | undefined;

/** Runs a slice on the worker's target, and tells the supervisor as it goes. True if the process can take another. */
export async function job(
  opened: Opened,
  assignment: Assignment,
  notify: (notice: Notice) => void,
): Promise<boolean> {
  const fuzzer = (lasting ??= new Fuzzer(opened, assignment));
  fuzzer.begin(assignment, notify);
  const { meter, investigator } = fuzzer;
  try {
    await fuzzer.run(assignment.stalled ?? []);
    await replayCorpus(fuzzer);
    if (assignment.lane === "grammar") await runStages(fuzzer);
    else if (!meter.isSpent()) await byteLane().runByteLane(fuzzer);
    await investigator.work(true);
    fuzzer.report(true);
    return meter.isTimed && isFitToGoOn(fuzzer);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    // Before the budget's end it was stopped on purpose, which its user knows.
    if (meter.used() >= 1 && meter.isTimed)
      notify({
        type: "warning",
        text: "A slice's time ran out while it was looking into a failure, so a bug may be missing.",
      });
    fuzzer.report(true);
    return false;
  }
}
