import type { Input, Report } from "../../corpus/records";
import type { TargetSpec } from "../../targets/contract";
import { runSlice } from "../worker/run-slice";
import type { Cursor, Lane } from "../worker/slice";

/** It ends at whichever limit comes first. */
export interface Budget {
  ms?: number;
  runs?: number;
  seed: number;
  signal?: AbortSignal;
}

const SLICE_MS = 5000;
const SLICE_RUNS = 100_000;
const MIN_SLICE_MS = 200;
/** The grammar lane finds the most, so it gets two turns in three. */
const TURNS: Lane[] = ["grammar", "bytes", "grammar"];

/** Fuzzes `target` for what it does wrong and `baseline` does not do as well. */
export async function fuzzAgainst(
  target: TargetSpec,
  baseline: TargetSpec,
  { ms = Infinity, runs = Infinity, seed, signal }: Budget,
): Promise<{ executions: number; reports: Report[] }> {
  const deadline = performance.now() + ms;
  const reports = new Map<string, Report>();
  const inputs: Input[] = [];
  let cursor: Cursor | undefined;
  let executions = 0;
  for (let turn = 0; executions < runs && !signal?.aborted; turn++) {
    const left = deadline - performance.now();
    if (turn > 0 && left < MIN_SLICE_MS) break;
    const budget = {
      ms: ms === Infinity ? undefined : Math.ceil(Math.max(Math.min(left, SLICE_MS), MIN_SLICE_MS)),
      runs: runs === Infinity ? undefined : Math.min(runs - executions, SLICE_RUNS),
    };
    const known = [...reports.values()];
    const lane = TURNS[turn % TURNS.length];
    const slice = { target, baseline, lane, seed: (seed + turn) >>> 0, budget, inputs, known, cursor };
    const result = await runSlice(slice, { signal }).catch((error: unknown) => {
      if (error !== signal?.reason) throw error;
    });
    if (!result) break;
    for (const report of result.reports) if (!report.flaky) reports.set(report.id, report);
    inputs.push(...result.inputs);
    cursor = result.cursor ?? cursor;
    // A slice that ran nothing still uses up the budget, or a run by count would never end.
    executions += result.executions || (budget.runs ?? 0);
  }
  return { executions, reports: [...reports.values()] };
}
