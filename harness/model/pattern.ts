import { COUNTER, spell } from "../../corpus/input";
import type { Pattern } from "../../corpus/records";
import type { Case } from "./case";

/** What counts as a run: at least four copies of a piece up to `maxPeriod` long, that cover `minLength` in all. */
interface RunLimits {
  maxPeriod: number;
  minLength: number;
  /** Whether a piece must hold no half of a surrogate pair. */
  wellFormed: boolean;
}

const FEW_PIECES: RunLimits = { maxPeriod: 24, minLength: 16, wellFormed: true };
const MAX_RUNS = 12;
const MAX_PLAIN = 2000;

function longestRunAt(
  text: string,
  start: number,
  { maxPeriod, wellFormed }: RunLimits,
): [period: number, count: number] {
  let best: [number, number] = [1, 1];
  for (let period = 1; period <= maxPeriod && best[0] * best[1] < 4 * maxPeriod; period++) {
    let end = start + period;
    if (text.charCodeAt(end) !== text.charCodeAt(start)) continue;
    if (wellFormed && !text.slice(start, end).isWellFormed()) continue;
    while (end < text.length && text.charCodeAt(end) === text.charCodeAt(end - period)) end++;
    const count = Math.floor((end - start) / period);
    if (count >= 4 && count * period > best[0] * best[1]) best = [period, count];
  }
  return best;
}

/** Cuts a text into its runs and what lies between. Past `most` of either, the rest is one piece. */
export function findRuns(
  text: string,
  limits: RunLimits,
  most = { runs: Infinity, plain: Infinity },
): Pattern {
  const pattern: Pattern = [];
  let plainStart = 0;
  for (let at = 0, runs = 0, plain = 0; at < text.length && runs <= most.runs && plain <= most.plain;) {
    const [period, count] = longestRunAt(text, at, limits);
    if (period * count < limits.minLength) {
      at++;
      plain++;
      continue;
    }
    if (at > plainStart) pattern.push([text.slice(plainStart, at), 1]);
    pattern.push([text.slice(at, at + period), count]);
    plainStart = at += period * count;
    runs++;
  }
  if (plainStart < text.length) pattern.push([text.slice(plainStart), 1]);
  return pattern;
}

/** Joins neighbouring pieces that occur once, and drops empty ones. */
export function tidy(pattern: Pattern): Pattern {
  const tidied: Pattern = [];
  for (const [written, count] of pattern) {
    const piece = count === 1 ? spell([[written, 1]]) : written;
    if (piece === "" || count === 0) continue;
    const last = tidied.at(-1);
    if (last?.[1] === 1 && count === 1) last[0] += piece;
    else tidied.push([piece, count]);
  }
  return tidied;
}

/** A text as a few repeated pieces, if it mostly is that. */
export function patternOf(text: string): Pattern | undefined {
  if (text.includes(COUNTER)) return undefined;
  const pattern = findRuns(text, FEW_PIECES, { runs: MAX_RUNS, plain: MAX_PLAIN });
  const between = pattern.filter(([, count]) => count === 1);
  const plain = between.reduce((sum, [piece]) => sum + piece.length, 0);
  const few = pattern.length - between.length <= MAX_RUNS && plain <= MAX_PLAIN;
  return few && plain * 2 < text.length ? pattern : undefined;
}

/** The smallest number of two significant digits that is at least `count`. */
export function roundUp(count: number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return Math.ceil(count / unit) * unit;
}

/** True for a pattern with a piece that repeats, which is what can be pumped or lowered. */
export function repeats(pattern: Pattern | undefined): pattern is Pattern {
  return pattern?.some(([, count]) => count > 1) ?? false;
}

/** The pattern with each pumped count multiplied. */
export function scaled(pattern: Pattern, factor: number): Pattern {
  return pattern.map(([piece, count]) => [
    piece,
    count > 1 ? Math.max(2, Math.round(count * factor)) : count,
  ]);
}

/** A pattern of nearly the same size, to time afresh: the very same input may be cheap for what its last run left cached. */
export function unseen(pattern: Pattern, repeat: number): Pattern {
  return scaled(pattern, 1 + repeat / 500);
}

/** A pumped case at another size. Its cuts move in proportion, or stay evenly spaced if they are many. */
export function resized(subject: Case, pattern: Pattern): Case {
  const next = { ...subject, pattern, text: spell(pattern) };
  const { cuts } = subject;
  if (!cuts?.length) return next;
  const size = Buffer.byteLength(next.text);
  const ratio = size / Buffer.byteLength(subject.text);
  const even = cuts.length > 2 && cuts.every((cut, index) => cut === cuts[0] * (index + 1));
  const moved = even
    ? Array.from({ length: Math.floor(size / cuts[0]) }, (_, index) => cuts[0] * (index + 1))
    : cuts.map((cut) => Math.round(cut * ratio));
  return { ...next, cuts: [...new Set(moved)].filter((cut) => cut > 0 && cut < size) };
}
