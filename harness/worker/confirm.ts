/** Nothing is stored on the word of a process that has run a million other inputs. */
import type { Report } from "../../corpus/records";
import { type Case, casesOf, fitText } from "../checks/case";
import { nameCause } from "../reduce/cause";
import { findingId } from "../reduce/id";
import { minimize } from "../reduce/minimize";
import { failing, type Observation, type Observer } from "../reduce/observation";
import { reportOf } from "../reduce/triage";
import type { Trail } from "./protocol";
import type { RemoteObserver } from "./remote-observer";

/** Failures that leave a process as they found it, so that the next one can be confirmed in the same. */
const HARMLESS = new Set([
  "accepts-invalid",
  "rejects-valid",
  "wrong-value",
  "round-trip",
  "error-position",
  "chunk-split",
]);
const ORDINARY = '[{"a":"b"},1.5,null]';
const REPEATS = 4;
/** Each step of a search for lasting state costs a process. */
const MAX_FRESH_RUNS = 30;

/** One flaky finding stands for all of a check's unsteady failures: their minimal inputs are chance. */
export function asFlaky(report: Report): Report {
  const cause = { key: `flaky|${report.check}`, traits: [] };
  return { ...report, id: findingId(report.target, cause.key), cause, flaky: true };
}

/** Runs a report's input in a fresh process. Returns the report as it stands, if it fails in the same way every time. */
export async function confirm(observer: RemoteObserver, report: Report): Promise<Report | undefined> {
  await observer.open();
  const [subject] = casesOf(report, observer.entries);
  const first = await observer.observe(subject, { detail: true, patient: true });
  const check = first.sign?.check;
  let steady = check === report.check;
  const isCheap = HARMLESS.has(report.check) || report.check === "exception" || report.check === "prototype";
  for (let run = 0; steady && isCheap && run < REPEATS && subject.text.length < 10_000; run++) {
    steady = (await observer.observe(subject)).sign?.check === check;
  }
  const unspoiled =
    steady && isCheap && !(await observer.observe({ text: ORDINARY, entry: subject.entry })).sign;
  if (!unspoiled) await observer.restart();
  // A loop that allocates as it spins meets the short step budget first, and the heap's limit under the full one.
  if (report.check === "hang" && check === "out-of-memory")
    return reportOf(report.target, subject, report.cause, first);
  return steady ? report : undefined;
}

/** Looks, in fresh processes, for the earlier call that makes a case fail. */
export async function findEarlierCall(
  observer: RemoteObserver,
  target: string,
  { history, subject }: Trail,
): Promise<Report | undefined> {
  const failsAfter = async (texts: string[]): Promise<boolean> => {
    await observer.restart();
    for (const text of texts)
      await observer.observe({ text: fitText(text, subject.entry), entry: subject.entry });
    return (await observer.observe(subject)).sign !== undefined;
  };
  let suspects = history;
  if (!(await failsAfter(suspects)) || (await failsAfter([]))) return undefined;
  while (suspects.length > 1) {
    const later = suspects.slice(suspects.length >> 1);
    suspects = (await failsAfter(later)) ? later : suspects.slice(0, suspects.length >> 1);
  }

  // A candidate counts only if it passes alone and fails after the earlier call, each in a fresh process.
  let freshRuns = 0;
  const alone = (candidate: Case): Promise<Observation> =>
    observer.observe({ ...candidate, before: undefined });
  const fresh: Observer = {
    entries: observer.entries,
    blame: () => [],
    async observe(candidate, options) {
      if (!options?.detail && freshRuns >= MAX_FRESH_RUNS)
        return { outcome: "accepted", edges: [], cost: { steps: 0, ms: 0 } };
      if (!options?.detail && !(await observer.observe(candidate)).sign)
        return alone(candidate).then((seen) => ({ ...seen, sign: undefined }));
      freshRuns++;
      await observer.restart();
      return observer.observe(candidate, options);
    },
  };
  const start = await failing(fresh, { ...subject, before: suspects[0] }, { detail: true });
  if (!start) return undefined;
  const smallest = await minimize(fresh, start);
  await observer.restart();
  const found = (await alone(smallest.subject)).sign ? start : smallest;
  const observation = await fresh.observe(found.subject, { detail: true });
  freshRuns = MAX_FRESH_RUNS;
  const cause = await nameCause(fresh, found);
  await observer.restart();
  return observation.sign?.check === "stateful"
    ? reportOf(target, found.subject, cause, observation)
    : undefined;
}
