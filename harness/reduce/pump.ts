/** From an input that seems to cost too much, to the plainest pattern whose cost is shown to outgrow its size. */
import type { Case } from "../checks/case";
import { type Cost, isNoticeable, MAX_PUMPED, resized, scaled } from "../checks/growth";
import { type Failing, failing, type Observer } from "./observation";

import { repeats } from "./pattern";
import { plainerPatterns, respelled } from "./shrink-pattern";

/** Times above this are steady enough to give a search up on. */
const STEADY_MS = 8;
const MAX_TRIES = 24;

/** True when `larger`, which is `factor` times the size, costs clearly more than that many times `smaller`. */
export function growsTooFast(smaller: Cost, larger: Cost, factor: number): boolean {
  const allowed = factor ** 1.5;
  return (
    (larger.steps > 50_000 && larger.steps > allowed * smaller.steps) ||
    (larger.ms > 3 && larger.ms > allowed * smaller.ms)
  );
}

/** Returns the case, at a size where its growth is beyond doubt, or undefined if it is linear after all. */
export async function confirmSuperlinear(
  observer: Observer,
  suspect: Case,
  hasTimedOut = false,
): Promise<Failing | undefined> {
  if (!suspect.pattern) return undefined;
  const costOf = async (subject: Case): Promise<Cost> =>
    (await observer.observe(subject, { patient: true })).cost;
  const grown = (subject: Case, factor: number): Case => resized(subject, scaled(subject.pattern!, factor));

  const most = Math.max(...suspect.pattern.map(([, count]) => count));
  let subject = grown({ ...suspect, pump: false }, Math.min(1, 250 / most));
  // What is out of time even at this size is a hang, and is not worth the full wait here.
  const costs = [(await observer.observe(subject)).cost];
  if (costs[0].cutOff && costs[0].steps < subject.text.length) return undefined;
  for (let cost = costs[0]; !isNoticeable(cost, subject.text.length); costs.unshift(cost)) {
    if ((cost.cutOff && costs.length > 1) || subject.text.length * 2 > MAX_PUMPED) return undefined;
    if (!hasTimedOut && costs.length > 2 && cost.ms > STEADY_MS && !growsTooFast(costs[2], cost, 4))
      return undefined;
    subject = grown(subject, 2);
    cost = await costOf(subject);
  }
  if (costs[0].cutOff || (costs.length > 2 && !growsTooFast(costs[2], costs[0], 4))) return undefined;
  const confirmed = await failing(observer, { ...subject, pump: true }, { patient: true });
  if (confirmed?.sign.check !== "superlinear") return undefined;

  // Plainer patterns are compared at half the size, where each try costs a quarter.
  const unit = confirmed.sign.shape === "steps" ? "steps" : "ms";
  let half = grown(subject, 0.5);
  const bar = (await costOf(half))[unit] / 2;
  for (let tries = 0, progress = true; progress;) {
    progress = false;
    for (const pattern of plainerPatterns(half.pattern!)) {
      const candidate = respelled(half, pattern);
      if (++tries > MAX_TRIES) break;
      const { cost, sign } = await observer.observe(candidate);
      if (sign?.check === "stack-overflow" || cost[unit] < bar || !repeats(candidate.pattern)) continue;
      [half, progress] = [candidate, true];
      break;
    }
  }
  const plain = resized(
    half,
    half.pattern!.map(([piece, count]) => [piece, count > 1 ? Number((count * 2).toPrecision(2)) : 1]),
  );
  if (plain.text === subject.text) return confirmed;
  const plainer = await failing(observer, { ...plain, pump: true }, { patient: true });
  return plainer?.sign.check === "superlinear" ? plainer : confirmed;
}
