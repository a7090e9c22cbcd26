/** The second copy of a target, which counts every statement and every side of every condition. */
import { join } from "node:path";
import { loadTarget } from "../../../targets/load";
import { packageRoot } from "../../../targets/package-root";
import type { Trial } from "../../checks/common/check";
import { judge } from "../../checks/common/judge";
import { currentEdges } from "../../execute/instrument/coverage";
import { beginFineRun, type Experiment, installFineProbes } from "../../execute/instrument/fine-probes";
import { installProbes } from "../../execute/instrument/probes";
import { siteOf } from "../../execute/instrument/sources";
import { writeJournal } from "../../execute/journal";
import type { Limit } from "../../execute/limits";
import { LocalExecutor } from "../../execute/local";
import type { Opened } from "../../execute/open";
import { tryCase } from "../../execute/trial";
import type { Case } from "../../model/case";

const REWRITER = join(packageRoot, "dist", "harness", "execute", "instrument", "fine-rewriter.js");
const LOAD_LIMIT_MS = 15_000;

const NOT_RUN = { kind: "ended", how: "not run", cost: { steps: 0, ms: 0 } } as const;

/** Is called before each run, and may throw to end the work. If it returns true, the case is taken to end the process, and is not run. */
export type Checkpoint = (subject: Case) => boolean | void;

/** A judged run, with the predicates that were true in it, in the order in which each first was. */
export interface Trace {
  trial: Trial;
  predicates: number[];
}

/** Afterwards the counters hold how often each predicate was true. */
export type Tracer = (subject: Case, experiment?: Experiment & { limit?: Limit }) => Promise<Trace>;

/** For the true side of a condition its false side, and the other way round. */
export const otherSide = (predicate: number): number =>
  predicate + (siteOf(predicate).side === "true" ? -1 : 1);

/** What a series of runs may cost. No clock is read, so that the same runs are made on every machine. */
export const MAX_WORK = 150_000;

/** Most runs near a hang spin too, and its loop is named whatever they show. */
export const workFor = ({ trial }: Trace): number => (trial.outcome.cost.cutOff ? MAX_WORK / 4 : MAX_WORK);

/** A run's steps, and a little for each character. A stall counts for a good part of all that is allowed. */
export function workOf({ subject, outcome: own, objection }: Trial): number {
  const outcome = objection?.outcome ?? own;
  const stalled = outcome.kind === "stopped" && outcome.by !== "steps";
  return stalled ? MAX_WORK / 2 : outcome.cost.steps + subject.text.length / 8;
}

const copies = new WeakMap<Opened, Promise<LocalExecutor>>();

async function load({ spec, local }: Opened): Promise<LocalExecutor> {
  installProbes();
  installFineProbes();
  writeJournal([], LOAD_LIMIT_MS);
  const target = await loadTarget(spec, { rewriter: REWRITER });
  const copy = new LocalExecutor(target, { ...local.rules, toNumber: target.toNumber }, spec);
  Object.assign(copy, { limits: local.limits });
  // The first call may build tables, which would show as predicates of that input alone.
  await copy.trial({ text: "{}", entry: copy.entries[0] }, { patient: true });
  return copy;
}

/** The copy is loaded once a process. It has the rules, limits and safeguards of the first. */
export async function openCopy(opened: Opened, checkpoint?: Checkpoint): Promise<Tracer> {
  if (!copies.has(opened)) copies.set(opened, load(opened));
  const [copy, { local }] = [await copies.get(opened)!, opened];
  return async (subject, experiment) => {
    if (checkpoint?.(subject) === true) return { trial: judge(subject, NOT_RUN, copy.rules), predicates: [] };
    copy.habits.stalls ||= local.habits.stalls;
    copy.habits.tampers ||= local.habits.tampers;
    beginFineRun(experiment);
    const limit = experiment?.limit;
    const trial = await (limit
      ? tryCase(subject, copy.rules, copy.guarded(subject, limit))
      : copy.trial(subject));
    return { trial, predicates: currentEdges() };
  };
}
