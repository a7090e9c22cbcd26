import type { Case } from "../model/case";
import { copiesExpression } from "../../corpus/input";
import { resized, scaled, unseen } from "../model/pattern";
import type { Cost, Evidence } from "../model/run";
import { type Calls, parsing } from "./common/call";
import type { Check } from "./common/check";

type Growth = NonNullable<Evidence["growth"]>;

/** Eight times the size must cost this many times more. Linear is 8, n log n about 10, quadratic 64. */
const SUPERLINEAR = 27;
/** The same for twice the size. */
const STEEP = 2.5;
/** Times that grow at least this much, and yet do not show it, may hold noise, and get up to so many rounds. */
const [DOUBTFUL, MAX_ROUNDS] = [20, 6];
/** Below these costs the growth harms no one, and for time it cannot be told from noise. */
const NOTICEABLE = { steps: 4_000_000, ms: 80 };
/** The garbage collector makes linear code look steep for a few doublings, but never as dear as this for each character. */
const MS_PER_CHARACTER = 0.003;
/** Growth that has not shown by this size is not looked for. */
export const MAX_PUMPED = 600_000;

/** True for a cost, on an input of this size, that is worth a finding if it is superlinear. `share` lowers the bar. */
export function isNoticeable({ steps, ms }: Cost, size: number, share = 1): boolean {
  return steps >= NOTICEABLE.steps * share || ms >= share * Math.max(NOTICEABLE.ms, MS_PER_CHARACTER * size);
}

function isSuperlinear(costs: number[]): boolean {
  const [eighth, quarter, half, full] = costs;
  // The last doubling has to show it, and so do earlier ones: one jump may be a cache or a garbage collection, unless very steep.
  const showsEarlier = half > STEEP * quarter || half > STEEP ** 2 * eighth;
  return full > SUPERLINEAR * eighth && full > STEEP * half && (showsEarlier || full > 12 * half);
}

/**
 * Measures a pumped case at an eighth, a quarter, half and all of its size. Returns the costs if they grow faster
 * than the size: in steps where those show it, otherwise in CPU time, taking the best of three rounds or more.
 */
function* measureGrowth(subject: Case): Calls<Growth | undefined> {
  let { pattern } = subject;
  if (!pattern) return undefined;
  // A faster machine, or code that runs uninstrumented, needs a bigger input to show the same thing.
  for (let doublings = 0; doublings < 4 && subject.text.length << doublings < MAX_PUMPED / 2; doublings++) {
    const sized = resized(subject, pattern);
    if (isNoticeable((yield parsing(sized)).cost, sized.text.length, 0.75)) break;
    pattern = scaled(pattern, 2);
  }
  const sizesIn = (round: number): Case[] =>
    [1 / 8, 1 / 4, 1 / 2, 1].map((factor) => resized(subject, unseen(scaled(pattern!, factor), round + 1)));
  const sizes = sizesIn(0);
  const growth = (unit: Growth["unit"], costs: number[]): Growth => ({
    unit,
    points: costs.map((cost, index) => ({
      size: sizes[index].text.length,
      cost: Math.round(cost * 100) / 100,
    })),
  });
  const times = sizes.map(() => Infinity);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const steps: number[] = [];
    for (const [index, sized] of (round === 0 ? sizes : sizesIn(round)).entries()) {
      // The largest size is the dearest to run, and once it is far past the bar further runs add nothing.
      if (round >= 2 && index === 3 && times[3] > 1.5 * SUPERLINEAR * times[0]) break;
      const cost = (yield parsing(sized)).cost;
      if (cost.cutOff) return undefined;
      steps.push(cost.steps);
      times[index] = Math.min(times[index], cost.ms);
    }
    if (round === 0 && steps[3] >= NOTICEABLE.steps / 2 && isSuperlinear(steps))
      return growth("steps", steps);
    if (!isNoticeable({ steps: 0, ms: times[3] }, sizes[3].text.length, 0.5)) return undefined;
    // Noise would have to have spoilt both of the small sizes for a further round to change this.
    if (times[3] < 1.5 * Math.min(8 * times[0], 4 * times[1])) return undefined;
    if (round < 2) continue;
    if (isSuperlinear(times)) return growth("ms", times);
    if (times[3] < DOUBTFUL * times[0]) break;
  }
  return undefined;
}

export const superlinear: Check = {
  summary: "The cost grows faster than the input",
  impact: "security",
  runs: "when-named",
  exhausts: "time",
  locatedBy: "loop",
  alsoShowsAs: ["hang"],
  reviews: (trial) => !trial.failedCheck?.grave,
  *review({ subject }) {
    const growth = yield* measureGrowth(subject);
    if (!growth) return undefined;
    const [first, , , last] = growth.points.map(
      ({ size, cost }) =>
        `${Math.round(cost).toLocaleString("en-US")} ${growth.unit} for ${size.toLocaleString("en-US")} characters`,
    );
    const expected = "cost grows in proportion to the input";
    return { manner: growth.unit, describe: () => ({ expected, observed: `${first}, ${last}`, growth }) };
  },
  words: ({ parser, what, where }) => ({
    title: `Takes superlinear time${where} on ${what}`,
    verdict: `${parser} takes time that grows faster than its input, so a small document can stall a program`,
  }),
  demonstrate({ pattern = [] }, literal) {
    const terms = pattern.map(([piece, n]) => copiesExpression(piece, n > 1 ? `${n} * scale` : "1", literal));
    return [
      "for (const scale of [1, 2, 4, 8]) {",
      `  const text = ${terms.join(" + ") || "input"};`,
      "  console.time(`${text.length} characters`);",
      "  try { await call(text); } catch {}",
      "  console.timeEnd(`${text.length} characters`);",
      "}",
    ];
  },
};
