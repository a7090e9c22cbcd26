import type { Corpus } from "../../corpus";
import { type Point, pointsOfTarget } from "../../corpus/campaign-trends";
import { type Plot, layOutPlot, timeLabel } from "./plot";

/** The time series of one target. */
export interface Trend {
  target: string;
  points: Point[];
}

const STEPS = 60;
const SHOWN_MS = 30 * 86_400_000;

/** The series of one campaign, or of the last thirty days, for the targets that have any. */
export function readTrends(corpus: Corpus, targets: readonly string[], campaign?: number): Trend[] {
  const since = campaign === undefined ? Date.now() - SHOWN_MS : 0;
  return targets
    .map((target) => ({ target, points: pointsOfTarget(corpus, target, { since, campaign, steps: STEPS }) }))
    .filter(({ points }) => points.length > 0);
}

/** Plots of coverage, speed and open findings. A target has the same colour in each. */
export function plotTrends(trends: readonly Trend[]): { title: string; plot?: Plot }[] {
  const plot = (
    title: string,
    y: (point: Point) => number | undefined,
    unit = "",
  ): { title: string; plot?: Plot } => {
    const series = trends.map(({ target, points }) => ({
      name: target,
      points: points.flatMap((point): [number, number][] => {
        const value = y(point);
        return value === undefined ? [] : [[point.at, value]];
      }),
    }));
    return { title, plot: layOutPlot(title, series, timeLabel, unit) };
  };
  return [
    plot(
      "Coverage",
      ({ edges, edgesTotal }) => (edges > 0 ? Math.min(100, (100 * edges) / edgesTotal) : undefined),
      "%",
    ),
    // Targets take turns, and one that is waiting is not slow.
    plot("Executions a second", ({ perSecond }) => perSecond || undefined),
    plot("Open findings", ({ openFindings }) => openFindings),
  ];
}
