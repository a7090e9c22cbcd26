import { isBlank, isLineBreak, isSmartQuote, isSpace, matchAt, spaceEnd } from "./characters";
import type { Cursor } from "./cursor";

/** Where a string most likely ends, and why there. */
export interface Extent {
  /** The end of its content. */
  end: number;
  ending: "quote" | "end-of-input" | "unclosed" | "backslash";
  /** Quotes that were taken to be inside it: each apostrophe, and the first of each pair of double quotes. */
  innerQuotes?: number[];
}

// Every look-around is bounded, so that a text made of near misses is still read in linear time.
const NEAR = 256;
const QUOTED_WORDS =
  /"(?!true|false|null)\p{L}[^"\\,:[\]{}\0-\x1f]{0,80}"(?! *(?:[:\]}]|, *"))(?=[^"\n\r]{0,200}")/uy;
const APOSTROPHE = /(?<=\p{L})'(?=\p{L}[^'":\r\n]{0,200}'(?:\p{L}| {0,8}(?:[,:\]}\r\n]|$)))/uy;
const NEXT_STRING = /"[\p{L}_$@][^"\n\r,:]{0,80}" {0,8}[:,\]}]/uy;
const CURLED_END = /[“”](?= *(?:[:,\]}]|$))/;
const PATH_WITH_FINAL_BACKSLASH = /^(?:[A-Za-z]:|\.\.?|\\)(?:\\[^"]*?)?(?<!\\)\\(?=" *(?:[,\]}]|$))/;

/**
 * Finds the end of the string that opens at `start`. A string that is valid in JSON or JSON5, followed by what
 * may follow it there, always ends at its own closing quote: the guesses apply only to broken text.
 */
export function findExtent(cursor: Cursor, start: number): Extent {
  const { text } = cursor;
  const open = text.charCodeAt(start);
  let innerQuotes: number[] | undefined;
  let spansLines = false;
  for (let at = start + 1; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit === 0x5c) {
      at += text.startsWith("\r\n", at + 1) ? 2 : 1;
    } else if (closes(text, open, at)) {
      if (open === 0x27 && matchAt(APOSTROPHE, text, at) !== undefined) {
        (innerQuotes ??= []).push(at);
        continue;
      }
      if (open !== 0x22) return { end: at, ending: "quote", innerQuotes };
      const early = innerQuotes || spansLines ? undefined : endBeforeNextString(cursor, start, at);
      if (early) return early;
      const inner = matchAt(QUOTED_WORDS, text, at);
      if (inner === undefined) return { end: at, ending: "quote", innerQuotes };
      (innerQuotes ??= []).push(at);
      at += inner.length - 1;
    } else if (isLineBreak(unit) && !spansLines) {
      if (!closesOnLaterLine(cursor, open, at))
        return { innerQuotes, ...endOnLine(cursor, start, at, innerQuotes) };
      spansLines = true;
    }
  }
  return { end: text.length, ending: "end-of-input", innerQuotes };
}

function closes(text: string, open: number, at: number): boolean {
  const unit = text.charCodeAt(at);
  if (!isSmartQuote(open)) return unit === open;
  const double = open >= 0x201c;
  if (isSmartQuote(unit) && unit >= 0x201c === double) return double || !/\p{L}/u.test(text.charAt(at + 1));
  return unit === (double ? 0x22 : 0x27) && delimiterFollows(text, at + 1);
}

function delimiterFollows(text: string, at: number): boolean {
  while (at < text.length && isBlank(text.charCodeAt(at))) at++;
  return (
    at === text.length || ",:]}".includes(text[at]) || text.startsWith("//", at) || text.startsWith("/*", at)
  );
}

/** Tells a string with a raw line break from one whose closing quote was left out. */
function closesOnLaterLine(cursor: Cursor, open: number, from: number): boolean {
  const { text } = cursor;
  const searches = (cursor.quoteSearches ??= new Map());
  const known = searches.get(open);
  if (known && known.at > from) return known.closes;
  let at = from;
  while (at < text.length && !closes(text, open, at)) at += text.charCodeAt(at) === 0x5c ? 2 : 1;
  const result = at < text.length && delimiterFollows(text, at + 1);
  searches.set(open, { at, closes: result });
  return result;
}

/** An ending that the author wrote but that does not count: a curled quote, or the quote in `"C:\dir\"`. */
function intendedEnd(text: string, start: number, limit: number): Extent | undefined {
  if (text[start] !== '"' || limit - start > NEAR) return undefined;
  const content = text.slice(start + 1, limit);
  const path = PATH_WITH_FINAL_BACKSLASH.exec(content);
  if (path) return { end: start + 1 + path[0].length, ending: "backslash" };
  const curled = content.search(CURLED_END);
  return curled < 0 || content[curled - 1] === "\\"
    ? undefined
    : { end: start + 1 + curled, ending: "quote" };
}

/** In `{"a": "x, "b": 1}` the quote that seems to close the string opens the next one. */
function endBeforeNextString(cursor: Cursor, start: number, quote: number): Extent | undefined {
  const { text } = cursor;
  if (quote - start > NEAR || matchAt(NEXT_STRING, text, quote) === undefined) return undefined;
  const content = text.slice(start + 1, quote);
  if (!/[,:{[] *$/.test(content)) return undefined;
  const cut = cursor.place === "key" ? content.indexOf(":") : content.lastIndexOf(",");
  const unclosed: Extent | undefined = cut < 0 ? undefined : { end: start + 1 + cut, ending: "unclosed" };
  return intendedEnd(text, start, quote) ?? unclosed;
}

function endOnLine(
  cursor: Cursor,
  start: number,
  lineEnd: number,
  innerQuotes: number[] | undefined,
): Extent {
  const { text } = cursor;
  if (innerQuotes) return { end: lineEnd, ending: "unclosed" };
  const intended = intendedEnd(text, start, lineEnd);
  if (intended) return intended;
  const colon =
    cursor.place === "key" && lineEnd - start <= NEAR ? text.slice(start, lineEnd).indexOf(":") : -1;
  if (colon > 0) return { end: start + colon, ending: "unclosed" };
  const isLastLine = spaceEnd(text, lineEnd) === text.length;
  const punctuation = isLastLine ? ",]}" : ",";
  let end = lineEnd;
  while (end > start + 1 && (isSpace(text.charCodeAt(end - 1)) || punctuation.includes(text[end - 1]))) end--;
  return { end, ending: isLastLine && spaceEnd(text, end) === text.length ? "end-of-input" : "unclosed" };
}
