import type { Input, Report } from "../../corpus/records";
import type { TargetSpec } from "../../targets/contract";
import { BYTE_SHARE } from "../campaign/scheduler";
import { runSlice } from "../fuzz/run-slice";
import { unfinishedIn } from "../fuzz/stages";
import { WarmWorkers } from "../fuzz/warm-workers";
import type { Baseline, Cursor, Slice, SliceEvent, SliceResult } from "../model/slice";

/** It ends at whichever limit comes first. */
export interface Budget {
  ms?: number;
  runs?: number;
  seed: number;
  signal?: AbortSignal;
}

/** What steers one direction. */
export interface Guidance {
  /** A corpus to start from. */
  inputs?: Input[];
  /** Is shown the corpus between slices, and returns the texts to favour. */
  focus?(inputs: Input[]): Promise<string[]>;
  /** Once a budget in runs is spent, the finite stages go on to their end. */
  finishes?: boolean;
  /** Hears of each report as soon as it is confirmed. */
  onReport?(report: Report): void;
}

/** What fuzzing in one direction gave. */
export interface Harvest {
  executions: number;
  reports: Report[];
  inputs: Input[];
  /** True when a slice was stopped in the middle of its work, which may have been on a difference. */
  cut: boolean;
  unfinished: string[];
  warnings: string[];
}

type Options = Budget & Guidance & { warm: WarmWorkers };

/** How long past its time a slice may go on minimizing and confirming. */
export const OVERTIME_MS = 3000;
const SLICE_MS = 5000;
const SLICE_RUNS = 100_000;
/** With a `focus`, a first slice of this share of the usual size gathers the inputs to choose from. */
const SCOUTING = 0.25;
const MIN_SLICE_MS = 200;

/** Runs a slice, and stops it `overtimeMs` past its time. It has no result if `signal` aborts before it has loaded. */
async function runBounded(
  slice: Slice,
  overtimeMs: number,
  { signal, onReport, warm }: Options,
): Promise<{ result?: SliceResult; cut: boolean }> {
  const { ms } = slice.budget;
  const startedAt = performance.now();
  const late = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const onEvent = (event: SliceEvent): void => {
    if (event.type === "report") onReport?.(event.report);
    if (event.type !== "profile" || ms === undefined) return;
    // A target that is slow to load still gets half of its time.
    const left = Math.max(ms - (performance.now() - startedAt), ms / 2);
    timer ??= setTimeout(() => late.abort(), left + overtimeMs);
  };
  try {
    const stop = signal ? AbortSignal.any([signal, late.signal]) : late.signal;
    return { result: await runSlice(slice, { signal: stop, onEvent, warm }), cut: late.signal.aborted };
  } catch (error) {
    if (error !== signal?.reason) throw error;
    return { cut: false };
  } finally {
    clearTimeout(timer);
  }
}

/** Fuzzes `target` for what it does wrong and `baseline` does not do as well. */
export function fuzzAgainst(
  target: TargetSpec,
  baseline: Baseline,
  options: Budget & Guidance,
  overtimeMs = OVERTIME_MS,
): Promise<Harvest> {
  const warm = new WarmWorkers();
  return runSlices(target, baseline, { ...options, warm }, overtimeMs).finally(() => warm.close());
}

async function runSlices(
  target: TargetSpec,
  other: Baseline,
  options: Options,
  overtimeMs: number,
): Promise<Harvest> {
  const { ms = Infinity, runs = Infinity, seed, signal, focus } = options;
  const deadline = performance.now() + ms;
  const reports = new Map<string, Report>();
  const inputs = [...(options.inputs ?? [])];
  let cursor: Cursor | undefined;
  const warnings = new Set<string>();
  let [executions, spent] = [0, 0];
  let cuts = 0;
  for (let turn = 0, isLast = false; !isLast && !signal?.aborted; turn++) {
    isLast = spent >= runs;
    if (isLast && (!options.finishes || unfinishedIn(cursor).length === 0)) break;
    const isScouting = focus !== undefined && turn === 0;
    const baseline = { ...other, favoured: isScouting ? undefined : await focus?.(inputs) };
    const left = deadline - performance.now();
    if (turn > 0 && left < MIN_SLICE_MS) break;
    // A difference that one slice had no time to minimize gets twice as long in the next.
    const size = isScouting ? SCOUTING : 1;
    const longest = SLICE_MS * 2 ** cuts * size;
    const budget = {
      ms: ms === Infinity ? undefined : Math.ceil(Math.max(Math.min(left, longest), MIN_SLICE_MS)),
      runs:
        runs === Infinity || isLast
          ? undefined
          : Math.min(runs - spent, SLICE_RUNS * size + 2 * (options.inputs?.length ?? 0)),
    };
    const known = [...reports.values()];
    const lanes = { lane: "grammar", byteShare: isScouting ? 0 : BYTE_SHARE } as const;
    const slice = { target, baseline, ...lanes, seed: (seed + turn) >>> 0, budget, inputs, known, cursor };
    const { result, cut } = await runBounded(slice, overtimeMs, options);
    if (!result) break;
    if (cut) cuts++;
    for (const report of result.reports) {
      if (report.flaky) warnings.add(`A difference did not repeat, and is left out: ${report.title}.`);
      else reports.set(report.id, report);
    }
    for (const warning of result.warnings ?? []) warnings.add(warning);
    executions += result.executions;
    inputs.push(...result.inputs);
    cursor = result.cursor ?? cursor;
    // A slice that ran nothing still uses up the budget, or a run by count would never end.
    spent += result.executions || (budget.runs ?? 0);
  }
  return {
    executions,
    reports: [...reports.values()],
    inputs,
    cut: cuts > 0,
    unfinished: unfinishedIn(cursor),
    warnings: [...warnings],
  };
}
