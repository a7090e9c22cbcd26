/** Shares a slice's time between the stages, by what each has lately yielded. */
import { type Cursor, DONE } from "../model/slice";
import { Allowance } from "./allowance";
import type { Fuzzer } from "./fuzzer";
import { STAGES } from "./stages";
import type { Stage } from "./stages/stage";

/** A finite stage's share dwindles more slowly, so that a short campaign still gets through it. */
const PATIENCE_MS = { finite: 2000, endless: 100 };

/** An endless stage goes on where it was in this process's last slice. Another process may have moved a finite one on. */
const made = new Map<string, Stage>();

/** Gives the stages turns until the budget is spent. With no budget, the finite ones run to their end. */
export async function runStages(fuzzer: Fuzzer): Promise<void> {
  const { meter, investigator, assignment } = fuzzer;
  const given = assignment.cursor;
  const cursor: Cursor = given === "skip" ? {} : (fuzzer.cursor = { ...given });
  const rows = Object.entries(STAGES).filter(([name]) => name !== assignment.without);
  for (const [name, { finite }] of rows) if (finite) cursor[name] ??= given === "skip" ? DONE : 0;
  // The other stages need seeds, and a slice beside the first has none stored yet.
  if (assignment.inputs.length === 0 && "basics" in cursor) cursor.basics = 0;
  const stages = rows.map(([name, { make, finite }]) => {
    if (finite || !made.has(name)) made.set(name, make(fuzzer, cursor, name));
    return { name, stage: made.get(name)! };
  });
  const isUnfinished = (name: string): boolean => (cursor[name] ?? DONE) !== DONE;
  const hasBudget = meter.isTimed || meter.runsLeft < Infinity;
  for (const { name, stage } of stages.filter(({ name }) => !hasBudget || STAGES[name].opens)) {
    if (!isUnfinished(name)) continue;
    while (isUnfinished(name) && !meter.isSpent()) {
      await stage.step();
      await investigator.work();
    }
    await investigator.work(true);
  }

  const turns = stages.map((each) => ({ ...each, allowance: new Allowance(meter.now()) }));
  // Only a run that leaves out the endless stage can come to rest. The others then need no allowance.
  for (let isIdle = false; hasBudget && !meter.isSpent();) {
    await investigator.work();
    let hasStepped = false;
    for (const { name, stage, allowance } of turns) {
      const share = stage.share();
      allowance.earn(meter.now(), share, PATIENCE_MS[isUnfinished(name) ? "finite" : "endless"]);
      if (share === 0 || !(allowance.isOwed || isIdle) || meter.isSpent()) continue;
      // Looking into a new bug is not held against the stage that met it.
      const [start, gains] = [meter.now() - investigator.spent.large, fuzzer.gains];
      if (!(await stage.step())) continue;
      allowance.charge(meter.now() - investigator.spent.large - start, fuzzer.gains > gains);
      hasStepped = true;
    }
    isIdle = !hasStepped;
  }
}
