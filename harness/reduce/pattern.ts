import { COUNTER, spell } from "../../corpus/input";
import type { Pattern } from "../../corpus/records";

const MAX_PERIOD = 24;
const MAX_PIECES = 12;
const MIN_RUN = 16;

function longestRunAt(text: string, start: number): [period: number, count: number] {
  let best: [number, number] = [1, 1];
  for (let period = 1; period <= MAX_PERIOD && best[0] * best[1] < 4 * MAX_PERIOD; period++) {
    let end = start + period;
    while (end < text.length && text.charCodeAt(end) === text.charCodeAt(end - period)) end++;
    const count = Math.floor((end - start) / period);
    if (count >= 4 && count * period > best[0] * best[1] && text.slice(start, start + period).isWellFormed())
      best = [period, count];
  }
  return best;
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
  const pattern: Pattern = [];
  let plainStart = 0;
  let plain = 0;
  for (let at = 0; at < text.length;) {
    const [period, count] = longestRunAt(text, at);
    if (period * count < MIN_RUN) {
      at++;
      if (++plain > 2000) return undefined;
      continue;
    }
    pattern.push([text.slice(plainStart, at), 1], [text.slice(at, at + period), count]);
    if (pattern.length > 2 * MAX_PIECES) return undefined;
    plainStart = at += period * count;
  }
  return plain * 2 < text.length ? tidy([...pattern, [text.slice(plainStart), 1]]) : undefined;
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
