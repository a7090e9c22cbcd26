import type { Corpus } from "../../corpus";
import { type Point, pointsOfTarget } from "../../corpus/campaign-trends";
import { type Plot, type Series, layOutPlot, timeLabel } from "./plot";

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

function seriesOf({ target, points }: Trend, y: (point: Point) => number): Series {
  return { name: target, points: points.map((point) => [point.at, y(point)]) };
}

/** Targets take turns, so their speeds mean little apart: several get one line together. */
function speedOf(trends: readonly Trend[]): Series {
  if (trends.length === 1) return seriesOf(trends[0], (point) => point.perSecond);
  const moments = new Map(
    trends.flatMap(({ points }) => points.map((point) => [point.at, point.perSecondOfAll])),
  );
  return { name: "All targets", points: [...moments].sort(([a], [b]) => a - b), neutral: true };
}

/** Plots of coverage, speed and open findings. A target has the same colour in each. */
export function plotTrends(trends: readonly Trend[]): { title: string; plot?: Plot }[] {
  const coverage = trends.map(({ target, points }) =>
    seriesOf({ target, points: points.filter(({ edges }) => edges > 0) }, (p) =>
      Math.min(100, (100 * p.edges) / p.edgesTotal),
    ),
  );
  const plots: [title: string, series: Series[], unit?: string][] = [
    ["Coverage", coverage, "%"],
    [trends.length === 1 ? "Executions a second" : "Executions a second, all targets", [speedOf(trends)]],
    ["Open findings", trends.map((trend) => seriesOf(trend, (point) => point.openFindings))],
  ];
  return plots.map(([title, series, unit]) => ({ title, plot: layOutPlot(title, series, timeLabel, unit) }));
}
