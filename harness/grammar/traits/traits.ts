/**
 * Traits: the named features of an input that a bug might turn on. A cause is described by the traits that its
 * minimal input cannot do without, and an input is explained by a cause when repairing those makes it pass.
 */
import { type Case, encode } from "../../model/case";
import { faultsOf } from "../dialects/faults";
import { sliceOf, splice, type Tree, treeOf, type Value } from "../tree";
import { withText } from "../../model/cuts";
import { syntaxSpots } from "./dialect-traits";
import { faultSpot } from "./fault-traits";
import { weightOf } from "./phrases";
import type { Spot } from "./spot";
import { addBareKeySpot, addNumberSpots, addStringSpots, LARGE, valueOf } from "./token-traits";

/** Only the ends of a very large input are looked at closely. */
const CLOSE_LOOK = 1500;
/** The start of a very large input shows which way it is large. */
const BULK_SAMPLE = 200_000;
const SPACE_NAMES: Record<string, string> = { "\t": "tab", "\n": "line feed", "\r": "carriage return" };

function ends<T>(items: T[]): T[] {
  return items.length > 2 * CLOSE_LOOK ? [...items.slice(0, CLOSE_LOOK), ...items.slice(-CLOSE_LOOK)] : items;
}

function addValueSpots(spots: Spot[], text: string, value: Value): void {
  const { kind, start, end, children, parent } = value;
  const add = (trait: string, repair?: string): number => spots.push({ trait, start, end, repair });
  if (kind === "string") addStringSpots(spots, text, value, false);
  else if (kind === "number") addNumberSpots(spots, text, value);
  else if (kind === "word" && /^(true|false|null)$/.test(sliceOf(text, value)))
    add(`literal:${sliceOf(text, value)}`, "1");
  if (kind !== "array" && kind !== "object") {
    if (!parent) add("top-scalar", `[${sliceOf(text, value)}]`);
    return;
  }
  add(kind);
  if (parent) add(`${kind}-in-${parent.kind}`);
  if (children.length === 0) add(`empty-${kind}`, kind === "array" ? "[1]" : '{"a":1}');
  if (children.length > 1) add(`several-in-${kind}`);
  if (children.length >= LARGE) add("wide");
  const seen = new Set<string>();
  for (const { key } of ends(children)) {
    if (!key) continue;
    const name = valueOf(sliceOf(text, key));
    if (key.kind === "string") addStringSpots(spots, text, key, true);
    else addBareKeySpot(spots, text, key);
    if (seen.has(name))
      spots.push({ trait: "duplicate-key", start: key.start, end: key.end, repair: `"k${key.start}"` });
    seen.add(name);
  }
}

function addCutSpots(spots: Spot[], { text, tokens }: Tree, cuts: number[]): void {
  const bytes = encode(text);
  const continues = (at: number): boolean => (bytes[at] & 0xc0) === 0x80;
  for (const cut of cuts.slice(0, 200)) {
    const add = (trait: string): number => spots.push({ trait, start: 0, end: 0, cut });
    if (continues(cut)) {
      add("cut:character");
      continue;
    }
    const at = bytes.length === text.length ? cut : Buffer.from(bytes.subarray(0, cut)).toString().length;
    const token = ends(tokens).find(({ start, end }) => start < at && at < end);
    const inEscape =
      token?.kind === "string" && /\\(u[\da-fA-F]{0,3})?$/.test(text.slice(Math.max(0, at - 5), at));
    add(inEscape ? "cut:escape" : token && token.kind !== "space" ? `cut:${token.kind}` : "cut:between");
  }
}

/** A string that the text ends in may hold what a parser takes for its end, as `"x,y` does. */
function addOpenStringSpot(spots: Spot[], { text, tokens }: Tree): void {
  const last = tokens.at(-1);
  if (last?.kind !== "string" || last.end - last.start > CLOSE_LOOK) return;
  const literal = sliceOf(text, last);
  if (literal.slice(1).replace(/\\./gs, "").endsWith(literal[0])) return;
  const plain =
    literal[0] + literal.slice(1).replace(/(\\.)|[!-/:-@[\]^`{-~]/gs, (_, escape = "a") => escape);
  if (plain !== literal)
    spots.push({ trait: "open-punctuation", start: last.start, end: last.end, repair: plain });
}

/** Every occurrence of a trait in a case. */
export function spotsOf(subject: Case): Spot[] {
  const { text, cuts } = subject;
  const tree = treeOf(text);
  const faults = faultsOf(subject);
  const spots = [...faults.map((fault) => faultSpot(fault, text)), ...syntaxSpots(faults, text)];
  for (const value of ends(tree.values)) addValueSpots(spots, text, value);
  if (tree.values.some(({ depth }) => depth >= LARGE - 1)) spots.push({ trait: "deep", start: 0, end: 0 });
  for (const { kind, start, end } of ends(tree.tokens)) {
    if (kind !== "space") continue;
    const names = [...new Set(text.slice(start, Math.min(end, start + 100)))].flatMap(
      (space) => SPACE_NAMES[space] ?? [],
    );
    for (const trait of ["space", ...names.map((name) => `space:${name}`)])
      spots.push({ trait, start, end, repair: "" });
    if (end - start >= LARGE) spots.push({ trait: "long-space", start, end, repair: text[start] });
  }
  addOpenStringSpot(spots, tree);
  if (cuts?.length) addCutSpots(spots, tree, cuts);
  // For `parseBytes` such a code unit stands for a stray byte, which is a fault.
  return subject.entry === "parseBytes" ? spots.filter(({ trait }) => trait !== "raw-surrogate") : spots;
}

/** The distinct traits among spots, the most telling first. */
export function traitsIn(spots: Spot[]): string[] {
  return [...new Set(spots.map(({ trait }) => trait))].sort(
    (a, b) => weightOf(b) - weightOf(a) || (a < b ? -1 : 1),
  );
}

/** A case's traits, the most telling first. */
export function traitsOf(subject: Case): string[] {
  return traitsIn(spotsOf(subject));
}

/** True when every one of `some` is among `all`. */
export function hasAll(all: readonly string[], some: readonly string[]): boolean {
  return some.every((trait) => all.includes(trait));
}

/** The case with every occurrence of a trait repaired, or undefined when there is no repair for it. */
export function repair(subject: Case, spots: Spot[], trait: string): Case | undefined {
  const mine = spots.filter((spot) => spot.trait === trait);
  if (trait.startsWith("cut:"))
    return { ...subject, cuts: subject.cuts?.filter((at) => !mine.some(({ cut }) => cut === at)) };
  let [repaired, tail, limit] = [subject, "", Infinity];
  for (const { start, end, repair: text } of mine.sort((a, b) => b.start - a.start)) {
    if (text === undefined || end > limit) continue;
    // Cuts have to be moved at each edit. Without any, a large text is put together once.
    if (subject.cuts?.length) repaired = withText(repaired, splice(repaired.text, { start, end }, text));
    else tail = text + subject.text.slice(end, limit) + tail;
    limit = start;
  }
  if (!subject.cuts?.length) repaired = withText(subject, subject.text.slice(0, limit) + tail);
  return repaired.text === subject.text ? undefined : repaired;
}

/** Which way a large input is large. For crashes and slowness at scale, that is all of the input that matters. */
export function bulkOf(subject: Case): string {
  const text = subject.text.slice(0, BULK_SAMPLE);
  const { tokens, values } = treeOf(text);
  const longest = tokens.reduce(
    (most, token) => (token.end - token.start > most.end - most.start ? token : most),
    tokens[0],
  );
  if (longest && (longest.end - longest.start) * 4 > text.length) {
    return (
      { string: "long-string", number: "many-digits", space: "long-space" }[longest.kind as string] ??
      "repetition"
    );
  }
  if (values.some(({ depth }) => depth * 40 > text.length)) return "deep";
  return values.length * 40 > text.length ? "wide" : "repetition";
}
