import { compact } from "./format";

/** One line of a plot. */
export interface Series {
  name: string;
  points: [x: number, y: number][];
  /** Drawn in no target's colour. */
  neutral?: boolean;
  dashed?: boolean;
}

/** A line plot in the coordinates of the `plot` partial. */
export interface Plot {
  /** What a screen reader says in its place. */
  summary: string;
  rules: { y: number; label: string }[];
  ticks: { x: number; label: string; anchor: string }[];
  lines: {
    name: string;
    colour: number | "neutral";
    dashed?: boolean;
    points: string;
    dots: { x: number; y: number }[];
  }[];
}

const BOX = { left: 42, right: 372, top: 8, bottom: 128 };
const COLOURS = 8;
const MOST_DOTS = 12;

/** The least of 1, 2 and 5 times a power of ten, and at least 1, that reaches `max` in four steps. */
function stepFor(max: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, max / 4)));
  return power * ([1, 2, 2.5, 5].find((m) => Number.isInteger(m * power) && 4 * m * power >= max) ?? 10);
}

/** Labels times in UTC, as finely as the span that they cover calls for. */
export function timeLabel(time: number, span: number): string {
  const iso = new Date(time).toISOString();
  if (span < 600_000) return iso.slice(11, 19);
  if (span < 86_400_000) return iso.slice(11, 16);
  const day = new Date(time).toLocaleDateString("en-US", { month: "short", day: "numeric", timeZone: "UTC" });
  return span < 4 * 86_400_000 ? `${day} ${iso.slice(11, 16)}` : day;
}

/** Lays series out on axes whose y starts at zero. Undefined when there is no point to draw. */
export function layOutPlot(
  title: string,
  series: Series[],
  labelX: (x: number, span: number) => string,
  unit = "",
): Plot | undefined {
  const all = series.flatMap((line) => line.points);
  if (all.length === 0) return undefined;
  const first = Math.min(...all.map(([x]) => x));
  const span = Math.max(...all.map(([x]) => x)) - first;
  const highest = Math.max(1, ...all.map(([, y]) => y));
  const step = stepFor(highest);
  const steps = Math.ceil(highest / step);

  const round = (value: number): number => Math.round(value * 10) / 10;
  const toX = (x: number): number =>
    round(BOX.left + (span ? (x - first) / span : 0.5) * (BOX.right - BOX.left));
  const toY = (y: number): number => round(BOX.bottom - (y / (step * steps)) * (BOX.bottom - BOX.top));
  const tick = (share: number, anchor: string): Plot["ticks"][number] => {
    const x = first + share * span;
    return { x: toX(x), label: labelX(x, span), anchor };
  };
  const latest = series.flatMap(({ name, points }) =>
    points.slice(-1).map(([, y]) => `${name} ${compact(y)}${unit}`),
  );

  return {
    summary: `${title}. Last values: ${latest.join(", ")}.`,
    rules: Array.from({ length: steps + 1 }, (_, i) => ({
      y: toY(i * step),
      label: compact(i * step) + unit,
    })),
    ticks: span ? [tick(0, "start"), tick(0.5, "middle"), tick(1, "end")] : [tick(0, "middle")],
    lines: series.map(({ name, points, neutral, dashed }, index) => {
      const placed = points.map(([x, y]) => ({ x: toX(x), y: toY(y) }));
      return {
        name,
        colour: neutral ? "neutral" : index % COLOURS,
        dashed,
        points: placed.map(({ x, y }) => `${x},${y}`).join(" "),
        dots: dashed ? [] : all.length <= MOST_DOTS ? placed : placed.slice(-1),
      };
    }),
  };
}
