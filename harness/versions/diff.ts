import { availableParallelism } from "node:os";
import type { Input, Report, Reproducer } from "../../corpus/records";
import { hashOf, reproducerOf } from "../../corpus/summary";
import type { TargetSpec } from "../../targets/contract";
import { runSlice } from "../worker/run-slice";
import { openSession } from "../worker/session";
import type { Cursor, Lane, Verdict } from "../worker/slice";

/** One way in which two versions differ, at its smallest. */
export interface Difference extends Reproducer, Pick<Report, "severity" | "title" | "verdict"> {
  /** Held against RFC 8259: only A is at fault (`fixed`), only B is (`introduced`), or each in its own way. */
  change: "fixed" | "introduced" | "changed";
  /** What each does with the input. */
  a: string;
  b: string;
}

export interface DiffOptions {
  /** For the whole comparison. It ends at whichever comes first. */
  ms?: number;
  runs?: number;
  seed: number;
  /** With two or more, both directions run at once. Default: one a core. */
  workers?: number;
  signal?: AbortSignal;
}

export interface Diff {
  executions: number;
  differences: Difference[];
}

const SLICE_MS = 5000;
const SLICE_RUNS = 100_000;
const MIN_SLICE_MS = 200;
/** The grammar lane finds the most, so it gets two turns in three. */
const TURNS: Lane[] = ["grammar", "bytes", "grammar"];

/** Fuzzes `target` for what it does wrong and `baseline` does not do as well. */
async function fuzzAgainst(
  target: TargetSpec,
  baseline: TargetSpec,
  { ms = Infinity, runs = Infinity, seed, signal }: DiffOptions,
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
    const known = [...reports.values()].map((report) => ({
      ...reproducerOf(report),
      id: report.id,
      check: report.check,
      cause: report.cause,
    }));
    const lane = TURNS[turn % TURNS.length];
    const slice = { target, baseline, lane, seed: (seed + turn) >>> 0, budget, inputs, known, cursor };
    const result = await runSlice(slice, { signal });
    for (const report of result.reports) if (!report.flaky) reports.set(report.id, report);
    inputs.push(...result.inputs);
    cursor = result.cursor ?? cursor;
    // A slice that ran nothing still uses up the budget, or a run by count would never end.
    executions += result.executions || (budget.runs ?? 0);
  }
  return { executions, reports: [...reports.values()] };
}

/** How a target deals with each input. With nothing tolerated, a feature that one version adds is a difference. */
async function verdictsOf(spec: TargetSpec, reproducers: Reproducer[]): Promise<Verdict[]> {
  const session = await openSession({ ...spec, dialect: "json", tolerate: [] });
  try {
    const verdicts: Verdict[] = [];
    for (const reproducer of reproducers) verdicts.push(await session.run(reproducer));
    return verdicts;
  } finally {
    await session.close();
  }
}

/** Fuzzes two versions against each other, and lists each change in behaviour from `a` to `b`. Nothing is stored. */
export async function diff(a: TargetSpec, b: TargetSpec, options: DiffOptions): Promise<Diff> {
  // A version that does not load is refused before any time is spent on the other.
  await Promise.all([verdictsOf(a, []), verdictsOf(b, [])]);
  const together = (options.workers ?? availableParallelism()) > 1;
  const share = {
    ...options,
    runs: options.runs && Math.ceil(options.runs / 2),
    ms: options.ms && options.ms / (together ? 1 : 2),
  };
  const first = fuzzAgainst(a, b, share);
  if (!together) await first;
  const [ofA, ofB] = await Promise.all([first, fuzzAgainst(b, a, share)]);

  // Where both are at fault on one input, both directions report it.
  const found = [
    ...ofA.reports.map((report) => ({ report, inB: false })),
    ...ofB.reports.map((report) => ({ report, inB: true })),
  ];
  const distinct = [...new Map(found.map((each) => [hashOf(each.report), each])).values()];
  const reproducers = distinct.map(({ report }) => reproducerOf(report));
  const [byA, byB] = await Promise.all([verdictsOf(a, reproducers), verdictsOf(b, reproducers)]);

  const differences = distinct.map(({ report, inB }, i): Difference => {
    const other = (inB ? byA : byB)[i];
    const seen = [report.observed, other.failure?.observed ?? other.observed];
    const { severity, title, verdict } = report;
    const change = other.failure ? "changed" : inB ? "introduced" : "fixed";
    return {
      change,
      severity,
      title,
      verdict,
      ...reproducers[i],
      a: seen[Number(inB)],
      b: seen[Number(!inB)],
    };
  });
  const order = ["introduced", "changed", "fixed"];
  differences.sort(
    (x, y) => order.indexOf(x.change) - order.indexOf(y.change) || x.title.localeCompare(y.title, "en"),
  );
  return { executions: ofA.executions + ofB.executions, differences };
}
