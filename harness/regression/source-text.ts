import { bytesOf, copiesExpression, COUNTER } from "../../corpus/input";
import type { Pattern, Reproducer } from "../../corpus/records";

const SHORT_ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
/** Shorter runs read better spelled out. */
const MIN_RUN = 48;
const MAX_PERIOD = 64;

/** A JavaScript string literal in plain ASCII, so that no editor, encoding or line ending can alter its value. */
export function stringLiteral(text: string): string {
  const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
  const body = text.replace(/[^ -~]|["'\\]/g, (unit) => {
    if (unit === '"' || unit === "'") return unit === quote ? `\\${unit}` : unit;
    return SHORT_ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return quote + body + quote;
}

/** The repetition that covers most of `text` from `start` on, if any is long enough. */
function runAt(text: string, start: number): Pattern[number] | undefined {
  for (let period = 1; period <= MAX_PERIOD; period++) {
    let end = start + period;
    while (end < text.length && text.charCodeAt(end) === text.charCodeAt(end - period)) end++;
    const count = Math.floor((end - start) / period);
    if (count >= 4 && count * period >= MIN_RUN) return [text.slice(start, start + period), count];
  }
  return undefined;
}

function findRuns(text: string): Pattern {
  const pattern: Pattern = [];
  let literalStart = 0;
  for (let at = 0; at < text.length;) {
    const run = runAt(text, at);
    if (!run) {
      at++;
      continue;
    }
    if (at > literalStart) pattern.push([text.slice(literalStart, at), 1]);
    pattern.push(run);
    literalStart = at += run[0].length * run[1];
  }
  if (literalStart < text.length) pattern.push([text.slice(literalStart), 1]);
  return pattern;
}

/** An expression for `text`, with `repeat` for its long runs. */
export function textExpression(text: string, pattern: Pattern = findRuns(text)): string {
  if (text.includes(COUNTER)) return stringLiteral(text);
  const terms = pattern.map(([piece, count]) => copiesExpression(piece, String(count), stringLiteral));
  // Compilers recurse on a chain of "+", so a long one would overflow their stack.
  if (terms.length > 50) return `[${terms.join(", ")}].join("")`;
  return terms.join(" + ") || '""';
}

/** A JavaScript expression whose value is exactly the input: a string, or a Buffer where it is not UTF-8. */
export function inputExpression({ input, pattern }: Pick<Reproducer, "input" | "pattern">): string {
  if ("text" in input) return textExpression(input.text, pattern);
  return `Buffer.from(${textExpression(Buffer.from(bytesOf(input)).toString("latin1"))}, "latin1")`;
}
