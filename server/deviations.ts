import { CODES, type Code, type Verdict } from "../harness";
import type { Session } from "./session-pool";

/** What a target does with the examples of one code. */
export interface Conduct {
  /** `mixed` when it accepts some and refuses others. */
  outcome: Verdict["outcome"] | "mixed";
  /** The worst that the checks make of it; `right` when they have nothing to say. */
  judgement: "bug" | "interop" | "tolerated" | "right";
  /** The example that shows it best, and what came of that. */
  example: string;
  observed: string;
  /** Equal for two targets exactly when they treat every example alike. */
  signature: string;
}

/** The codes that a text can show. */
export const DEVIATIONS = (Object.keys(CODES) as Code[]).filter((code) => CODES[code].examples.length > 0);

const WORST_FIRST = ["bug", "interop", "tolerated", "right"] as const;

function judge({ failure, tolerated }: Verdict): Conduct["judgement"] {
  return failure?.severity ?? (tolerated ? "tolerated" : "right");
}

/** Sums up the verdicts on a code's examples, which are in the same order. */
function conductOf(examples: readonly string[], verdicts: readonly Verdict[]): Conduct {
  const rank = (verdict: Verdict): number => WORST_FIRST.indexOf(judge(verdict));
  const worst = verdicts.reduce((a, b) => (rank(b) < rank(a) ? b : a));
  const outcomes = [...new Set(verdicts.map(({ outcome }) => outcome))];
  const grave = outcomes.find((outcome) => outcome === "crashed" || outcome === "timed-out");
  return {
    outcome: grave ?? (outcomes.length > 1 ? "mixed" : outcomes[0]),
    judgement: judge(worst),
    example: examples[verdicts.indexOf(worst)],
    observed: worst.observed,
    // Two refusals agree, however they are worded.
    signature: JSON.stringify(
      verdicts.map(({ outcome, observed }) => (outcome === "accepted" ? observed : outcome)),
    ),
  };
}

/** Gives a target the examples of every code. */
export async function surveyTarget(session: Session): Promise<Map<Code, Conduct>> {
  const survey = new Map<Code, Conduct>();
  for (const code of DEVIATIONS) {
    const verdicts: Verdict[] = [];
    for (const text of CODES[code].examples) verdicts.push(await session.run({ input: { text } }));
    survey.set(code, conductOf(CODES[code].examples, verdicts));
  }
  return survey;
}
