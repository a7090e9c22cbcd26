/** From an input that seems to cost too much, to the plainest pattern whose cost is shown to outgrow its size. */
import type { Pattern } from "../../corpus/records";
import type { Case } from "../model/case";
import { CHECKS } from "../checks";
import { isNoticeable, MAX_PUMPED } from "../checks/superlinear";
import { type Executor, failing } from "../execute/executor";
import type { Cost, FailingRun } from "../model/run";
import { repeats, resized, scaled } from "../model/pattern";
import { plainerPatterns, respelled } from "./shrink-pattern";

/** Times above this are steady enough to give a search up on. */
const STEADY_MS = 8;
const MAX_TRIES = 24;
/** Plainer patterns are compared at this share of a noticeable cost, and the result is shown at this multiple of it. */
const [SEARCH_SHARE, MARGIN] = [0.15, 1.2];
const FACTORS = [1, 1.25, 1.5, 2];

/** True when `larger`, which is `factor` times the size, costs clearly more than that many times `smaller`. */
export function growsTooFast(smaller: Cost, larger: Cost, factor: number): boolean {
  const allowed = factor ** 1.5;
  return (
    (larger.steps > 50_000 && larger.steps > allowed * smaller.steps) ||
    (larger.ms > 3 && larger.ms > allowed * smaller.ms)
  );
}

const grown = (subject: Case, factor: number): Case => resized(subject, scaled(subject.pattern!, factor));

/** Doubles a case from a small size until its cost can be told from noise. Undefined if that cost keeps in step. */
async function climb(
  executor: Executor,
  suspect: Case,
  hasTimedOut: boolean,
): Promise<[Case, Cost] | undefined> {
  const most = Math.max(...suspect.pattern!.map(([, count]) => count));
  let subject = grown({ ...suspect, extra: undefined }, Math.min(1, 250 / most));
  // What is out of time even at this size is a hang, and is not worth the full wait here.
  const costs = [(await executor.run(subject)).cost];
  if (costs[0].cutOff && costs[0].steps < subject.text.length) return undefined;
  for (;;) {
    const [cost] = costs;
    const isSteep = costs.length > 2 && growsTooFast(costs[2], cost, 4);
    if (isNoticeable(cost, subject.text.length, isSteep ? SEARCH_SHARE : 1))
      return cost.cutOff || (costs.length > 2 && !isSteep) ? undefined : [subject, cost];
    if ((cost.cutOff && costs.length > 1) || subject.text.length * 2 > MAX_PUMPED) return undefined;
    if (!hasTimedOut && costs.length > 2 && cost.ms > STEADY_MS && !isSteep) return undefined;
    subject = grown(subject, 2);
    costs.unshift((await executor.run(subject, { patient: true })).cost);
  }
}

/** The plainest pattern that costs at least half as much. */
async function plainest(executor: Executor, start: Case, dear: Cost): Promise<[Case, Cost]> {
  const unit = isNoticeable({ ...dear, ms: 0 }, 0, SEARCH_SHARE) ? "steps" : "ms";
  const tried = new Set<string>();
  let best: [Case, Cost] = [start, dear];
  for (let progress = true; progress;) {
    progress = false;
    for (const pattern of plainerPatterns(best[0].pattern!)) {
      if (tried.size >= MAX_TRIES) break;
      if (tried.size === tried.add(JSON.stringify(pattern)).size) continue;
      const candidate = respelled(best[0], pattern);
      if (!repeats(candidate.pattern)) continue;
      const { cost, failure } = await executor.run(candidate);
      if ((failure && CHECKS[failure.check].exhausts === "stack") || cost[unit] < dear[unit] / 2) continue;
      [best, progress] = [[candidate, cost], true];
      break;
    }
  }
  return best;
}

/** Puts a case, made `factor` times as large and rounded, to the `superlinear` check. */
function judgeAt(executor: Executor, subject: Case, factor: number): Promise<FailingRun | undefined> {
  const pattern: Pattern = scaled(subject.pattern!, factor).map(([piece, count]) => [
    piece,
    Number(count.toPrecision(2)),
  ]);
  return failing(
    executor,
    { ...resized(subject, pattern), extra: "superlinear" },
    { patient: true, describe: true },
  );
}

/** Measures a case at the size where, growing as a square, its cost would be just past noticeable. */
async function measure(executor: Executor, [subject, cost]: [Case, Cost]): Promise<FailingRun | undefined> {
  const factor = FACTORS.find((each) => {
    const expected = { steps: cost.steps * each ** 2, ms: cost.ms * each ** 2 };
    return isNoticeable(expected, subject.text.length * each, MARGIN);
  });
  // A cost may grow far faster than a square, so a size at most doubles, and steps back from a timeout.
  let isTooLarge = false;
  if (factor === undefined && subject.text.length * 2 <= MAX_PUMPED) {
    const twice = grown(subject, 2);
    const { cost: next } = await executor.run(twice, { patient: true });
    if (!next.cutOff) return growsTooFast(cost, next, 1.7) ? measure(executor, [twice, next]) : undefined;
    isTooLarge = true;
  }
  for (const each of FACTORS.filter((less) => (isTooLarge ? less < 2 : less <= (factor ?? 2))).reverse()) {
    const found = await judgeAt(executor, subject, each);
    if (!found?.cost.cutOff) return found?.evidence?.growth ? found : undefined;
  }
  return undefined;
}

/** Returns the case, at a size where its growth is beyond doubt, or undefined if it is linear after all. */
export async function confirmSuperlinear(
  executor: Executor,
  suspect: Case,
  hasTimedOut = false,
): Promise<FailingRun | undefined> {
  const dear = suspect.pattern && (await climb(executor, suspect, hasTimedOut));
  if (!dear) return undefined;
  const plain = await plainest(executor, ...dear);
  return (await measure(executor, plain)) ?? (plain[0] === dear[0] ? undefined : measure(executor, dear));
}
