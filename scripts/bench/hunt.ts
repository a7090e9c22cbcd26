/** Fuzzing one target until it has shown the bugs that a benchmark is waiting for. */
import type { Report } from "../../corpus/records";
import { runSlice } from "../../harness/fuzz/run-slice";
import { WarmWorkers } from "../../harness/fuzz/warm-workers";
import type { Slice, SliceEvent } from "../../harness/model/slice";
import { BYTE_SHARE, SIZES } from "../../harness/campaign/scheduler";
import type { TargetSpec } from "../../targets/contract";

export interface Quarry {
  target: TargetSpec;
  /** The names of its bugs. */
  bugs: string[];
  /** Which of them a report is, if any. */
  bugOf(report: Report): string | undefined;
}

/** Runs slices as a campaign with one worker does, from an empty corpus. Gives the seconds to each bug that was found. */
export async function hunt(
  { target, bugs, bugOf }: Quarry,
  { ms, seed, without }: { ms: number; seed: number; without?: string },
): Promise<Map<string, number>> {
  const found = new Map<string, number>();
  const startedAt = performance.now();
  const left = (): number => ms - (performance.now() - startedAt);
  const done = new AbortController();
  const onEvent = (event: SliceEvent): void => {
    const bug = event.type === "report" && !event.report.flaky && bugOf(event.report);
    if (bug && bugs.includes(bug) && !found.has(bug) && left() > 0) found.set(bug, (ms - left()) / 1000);
    if (found.size === bugs.length) done.abort();
  };
  const slice: Slice = {
    target,
    lane: "grammar",
    byteShare: BYTE_SHARE,
    without,
    seed,
    budget: {},
    inputs: [],
    known: [],
  };
  const warm = new WarmWorkers();
  while (left() > SIZES.ms.least && !done.signal.aborted) {
    slice.budget = { ms: Math.min(left(), SIZES.ms.longest) };
    const { inputs, reports, cursor } = await runSlice(slice, { signal: done.signal, onEvent, warm });
    slice.inputs.push(...inputs);
    slice.known.push(...reports);
    Object.assign(slice, { cursor, seed: slice.seed + 1000 });
  }
  await warm.close();
  return found;
}
