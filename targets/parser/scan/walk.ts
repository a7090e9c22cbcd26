import type { Code } from "../codes";
import type { Edit, Fault } from "../fault";
import type { Limits } from "../limits";
import { netClosers } from "./brackets";
import { isQuote, matchAt, spaceEnd, wordCharacterLength, wordEnd } from "./characters";
import { Cursor, guess, replace, type ScanOptions } from "./cursor";
import { stringValue } from "./escapes";
import { isDangerousKey, scanBareKey } from "./keys";
import { sniff } from "./sniff";
import { strayEnd } from "./stray";
import { scanString } from "./strings";
import { reportTrailingData } from "./trailing-data";
import { skipTrivia } from "./trivia";
import { type Scalar, scanWord } from "./words";

/** Receives the recovered document. Opens and closes balance, and in an object keys and values alternate. */
export interface Visitor {
  open(type: "array" | "object", start: number): void;
  /** `isWritten` is false where the input ends before the closing bracket. */
  close(end: number, isWritten: boolean): void;
  key(name: string, start: number, end: number): void;
  scalar(value: Scalar, start: number, end: number): void;
}

/** What comes next: an array's element or an object's key, a colon, a value, a comma or closer, or nothing. */
type State = "item" | "colon" | "value" | "separator" | "end";

interface Container {
  start: number;
  isObject: boolean;
  /** It stands where a key should. */
  isKey: boolean;
  keyCount: number;
  /** Where each key was first used; kept only when warnings are wanted. */
  keys: Map<string, number> | undefined;
}

const KEY_AHEAD = /"[^"\\\r\n]{0,200}" {0,8}:/y;
const COLON_STAND_IN = /^(?:=>?|;|：)$/;
const COMMA_STAND_IN = /^[;，、]$/;

/**
 * Reads a whole text, recovering from each fault so that the next is judged by itself. Time is linear, and the
 * call stack does not grow with the nesting. Only a limit, `max` or trailing data ends it early.
 */
export function walk(text: string, options: ScanOptions, limits: Limits, visitor?: Visitor): Fault[] {
  const cursor = new Cursor(text, options);
  if (!sniff(cursor)) new Walker(cursor, limits, visitor).run();
  return cursor.finish();
}

class Walker {
  private readonly stack: Container[] = [];
  private top: Container | undefined = undefined;
  private state: State = "value";
  private documentStart = 0;
  /** The end of the last token. */
  private previousEnd = 0;
  /** The offset of a comma that no item has followed yet, or -1. */
  private comma = -1;
  /** The edit that turns a stand-in such as `;` into a comma, until an item shows that one is needed. */
  private standIn: Edit | undefined = undefined;
  /** Stray characters came last. They may stand for whatever now seems missing, so that goes unreported. */
  private excused = false;
  /** Closing brackets beyond those needed, counted at the first doubt; negative if some are missing. */
  private surplus: number | undefined = undefined;
  private stopped = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly limits: Limits,
    private readonly visitor: Visitor | undefined,
  ) {}

  run(): void {
    const { cursor } = this;
    for (let tokens = 1; !this.stopped; tokens++) {
      const unit = skipTrivia(cursor);
      if (unit < 0) return this.endOfInput();
      if (this.state === "end") return reportTrailingData(cursor, this.documentStart, this.previousEnd);
      if (tokens > this.limits.maxTokens) return this.exceed("token-limit", this.limits.maxTokens, cursor.at);
      if (unit === 0x2c) this.onComma();
      else if (unit === 0x3a) this.onColon();
      else if (unit === 0x5d || unit === 0x7d) this.onCloser(unit === 0x7d);
      else if (
        unit === 0x5b ||
        unit === 0x7b ||
        isQuote(unit) ||
        wordCharacterLength(cursor.text, cursor.at) > 0
      ) {
        this.onItem(unit);
      } else this.onStray();
      this.previousEnd = cursor.at;
      // A pending comma may yet prove to be an earlier fault, and a cut token's fix is not complete.
      if (cursor.full && this.comma < 0 && !this.standIn && !cursor.cutShort) return;
    }
  }

  private onItem(unit: number): void {
    const { cursor } = this;
    const start = cursor.at;
    if (this.standIn) this.standIn.text = ",";
    this.standIn = undefined;
    const opens = unit === 0x5b || unit === 0x7b;
    if (this.state === "separator") this.supplyComma();
    else if (this.state === "colon") this.supplyColon();
    if (this.comma >= 0 && this.belongsToParent(unit)) this.closeUnclosed(this.comma);
    this.comma = -1;
    if (!this.top) this.documentStart = start;
    const isKey = this.state === "item" && this.top?.isObject === true;
    if (opens) this.open(unit === 0x7b, isKey);
    else if (isKey && this.top) this.readKey(this.top, isQuote(unit));
    else {
      let value: Scalar = null;
      if (!isQuote(unit)) value = scanWord(cursor, this.visitor !== undefined);
      else if (this.readString() && this.visitor) value = stringValue(cursor, start);
      this.visitor?.scalar(value, start, cursor.at);
      this.state = this.top ? "separator" : "end";
    }
    this.excused = false;
  }

  private readString(): boolean {
    const { cursor, limits } = this;
    const start = cursor.at;
    scanString(cursor);
    if (cursor.contentEnd - start - 1 > limits.maxStringLength) {
      this.exceed("string-limit", limits.maxStringLength, start);
    }
    return !this.stopped;
  }

  private readKey(object: Container, quoted: boolean): void {
    const { cursor, visitor } = this;
    const start = cursor.at;
    if (++object.keyCount > this.limits.maxKeys) return this.exceed("key-limit", this.limits.maxKeys, start);
    cursor.place = "key";
    let name = "";
    if (!quoted) name = scanBareKey(cursor);
    else if (this.readString() && (visitor || cursor.warnings)) name = stringValue(cursor, start);
    if (cursor.warnings && !cursor.cutShort && !this.stopped) {
      const first = (object.keys ??= new Map()).get(name);
      if (first === undefined) object.keys.set(name, start);
      else cursor.report("duplicate-key", start, cursor.at, true).related = first;
      if (isDangerousKey(name)) cursor.report("dangerous-key", start, cursor.at, true);
    }
    cursor.place = "object";
    visitor?.key(name, start, cursor.at);
    this.state = "colon";
  }

  private open(isObject: boolean, isKey: boolean): void {
    const { cursor } = this;
    const start = cursor.at++;
    if (this.stack.length >= this.limits.maxDepth)
      return this.exceed("nesting-limit", this.limits.maxDepth, start);
    if (isKey) {
      cursor.report("non-string-key", start, start + 1, false, undefined, "container").place = "key";
      this.visitor?.key("", start, start);
    }
    this.stack.push((this.top = { start, isObject, isKey, keyCount: 0, keys: undefined }));
    cursor.place = isObject ? "object" : "array";
    this.visitor?.open(cursor.place, start);
    this.state = "item";
  }

  private close(end: number): void {
    const { cursor, stack } = this;
    const closed = stack.pop();
    this.standIn = undefined;
    const top = (this.top = stack.length > 0 ? stack[stack.length - 1] : undefined);
    cursor.place = !top ? "top" : top.isObject ? "object" : "array";
    this.visitor?.close(end, true);
    this.state = top ? "separator" : "end";
    if (closed?.isKey && cursor.text[spaceEnd(cursor.text, end)] === ":") {
      this.visitor?.key("", end, end);
      this.state = "colon";
    }
  }

  private onComma(): void {
    const { cursor, top } = this;
    const { text, at } = cursor;
    if (!top) return this.onStray();
    cursor.at++;
    if (this.state === "item" && !this.excused) {
      const fault = cursor.report("extra-comma", at, at + 1, false, replace(at, at + 1, ""));
      fault.expected = top.isObject ? "a key" : "a value";
      return;
    }
    if (this.state === "colon" && this.commaIsColon(at)) {
      cursor.report("missing-colon", at, at + 1, false, guess(at, at + 1, ":"), "replaced");
      this.state = "value";
      return;
    }
    if (this.state === "value" && text[at - 1] === ":" && this.commaIsColon(at)) {
      cursor.report("extra-comma", at, at + 1, false, guess(at, at + 1, "")).expected = "a value";
      return;
    }
    this.supplyValue(at);
    this.state = "item";
    this.comma = at;
    this.excused = false;
  }

  /** Whether a value follows the comma, and not the next key: `{"a", 1}`. */
  private commaIsColon(at: number): boolean {
    return (
      matchAt(/, {0,8}(?:[[{]|(?:[\d.-]{1,40}|true|false|null) {0,8}[,}])/y, this.cursor.text, at) !==
      undefined
    );
  }

  private onColon(): void {
    const { cursor } = this;
    const { at } = cursor;
    if (this.state === "item" && this.top?.isObject) {
      if (!this.excused) cursor.report("missing-key", at, at + 1);
      this.visitor?.key("", at, at);
      this.comma = -1;
    } else if (this.state !== "colon") return this.onStray();
    cursor.at++;
    this.state = "value";
    this.excused = false;
  }

  private onCloser(isBrace: boolean): void {
    const { cursor, top } = this;
    const { at } = cursor;
    if (!top) return this.onStray();
    const matches = top.isObject === isBrace;
    if (!matches && this.countSurplus() > 0) {
      cursor.report("mismatched-bracket", at, ++cursor.at, false, guess(at, at + 1, ""), "surplus");
      this.surplus = this.countSurplus() - 1;
      return;
    }
    if (this.comma >= 0 && !this.excused) {
      const { comma } = this;
      const variant = top.isObject ? "object" : undefined;
      cursor.report("trailing-comma", comma, comma + 1, true, replace(comma, comma + 1, ""), variant);
    }
    this.comma = -1;
    this.supplyValue(at);
    this.excused = false;
    if (!matches && this.countSurplus() < 0 && this.stack.at(-2)?.isObject === isBrace) {
      this.closeUnclosed(this.previousEnd);
    } else if (!matches) {
      const fix = replace(at, at + 1, closerOf(top));
      this.blame(cursor.report("mismatched-bracket", at, at + 1, false, fix), top);
    }
    this.close(++cursor.at);
  }

  private countSurplus(): number {
    return (this.surplus ??= netClosers(this.cursor.text, this.cursor.at) - this.stack.length);
  }

  /** Whether the item here shows that a closing bracket was left out: `[{"a":1, {` or `{"a":[1, "b":`. */
  private belongsToParent(unit: number): boolean {
    const { top, stack, cursor } = this;
    if (!top || stack.length < 2 || unit !== (top.isObject ? 0x7b : 0x22)) return false;
    if (top.isKey || stack[stack.length - 2].isObject === top.isObject) return false;
    return (
      (top.isObject || matchAt(KEY_AHEAD, cursor.text, cursor.at) !== undefined) && this.countSurplus() < 0
    );
  }

  private closeUnclosed(insertAt: number): void {
    const { cursor, top } = this;
    if (!top) return;
    const fix = guess(insertAt, insertAt, closerOf(top));
    this.blame(cursor.report("mismatched-bracket", cursor.at, cursor.at + 1, false, fix, "unclosed"), top);
    this.surplus = this.countSurplus() + 1;
    this.close(insertAt);
    this.state = "item";
  }

  private blame(fault: Fault, container: Container): void {
    fault.expected = `'${closerOf(container)}'`;
    fault.related = container.start;
  }

  private onStray(): void {
    const { cursor, state } = this;
    const { text, at } = cursor;
    const end = (cursor.at = strayEnd(text, at));
    const stray = text.slice(at, end);
    if (state === "colon" && COLON_STAND_IN.test(stray)) {
      cursor.report("missing-colon", at, end, false, replace(at, end, ":"), "replaced");
      this.state = "value";
    } else if (
      state === "separator" &&
      COMMA_STAND_IN.test(stray) &&
      !"]}".includes(text.charAt(spaceEnd(text, end)))
    ) {
      const fix = replace(at, end, "");
      cursor.report("missing-comma", at, end, false, fix, "replaced");
      this.standIn = fix.edits[0];
      this.state = "item";
    } else {
      if (!this.excused) cursor.report("unexpected-character", at, end).expected = this.expectation();
      // Letters that cling to it, as in `#fff` or `@type`, are part of the same mistake.
      if (matchAt(/(?!true|false|null)\p{L}/uy, text, end)) cursor.at = wordEnd(text, end);
      this.excused = true;
    }
  }

  private supplyComma(): void {
    const { cursor, previousEnd } = this;
    this.state = "item";
    if (this.excused) return;
    const fix = replace(previousEnd, previousEnd, ",");
    const variant = this.top?.isObject ? "object" : undefined;
    const fault = cursor.report("missing-comma", cursor.at, this.characterEnd(), false, fix, variant);
    fault.related = previousEnd;
  }

  private supplyColon(): void {
    const { cursor, previousEnd } = this;
    this.state = "value";
    if (this.excused) return;
    const fix = replace(previousEnd, previousEnd, ":");
    cursor.report("missing-colon", cursor.at, this.characterEnd(), false, fix);
  }

  /** Completes a property that the comma or bracket at `at` ends too soon. */
  private supplyValue(at: number): void {
    const { cursor, state, previousEnd } = this;
    if (state !== "colon" && state !== "value") return;
    this.visitor?.scalar(null, previousEnd, previousEnd);
    if (this.excused) return;
    const fix = guess(previousEnd, previousEnd, state === "colon" ? ":null" : "null");
    const fault =
      state === "colon"
        ? cursor.report("missing-colon", at, at + 1, false, fix, "alone")
        : cursor.report("missing-value", at, at + 1, false, fix);
    fault.expected = this.expectation();
  }

  private characterEnd(): number {
    const { text, at } = this.cursor;
    return at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);
  }

  private expectation(): string {
    const { state, top } = this;
    if (state === "colon") return "':'";
    if (state === "value" || !top) return "a value";
    if (state === "separator") return top.isObject ? "',' or '}'" : "',' or ']'";
    if (this.comma >= 0) return top.isObject ? "a key" : "a value";
    return top.isObject ? "a key or '}'" : "a value or ']'";
  }

  private endOfInput(): void {
    const { cursor, top, state, previousEnd, comma, stack, visitor } = this;
    const end = cursor.text.length;
    if (!top) {
      if (state === "end" || this.excused) return;
      if (cursor.cutShort) return void (cursor.cutShort.fix = undefined);
      cursor.report("empty-input", end, end, false, undefined, end > 0 ? "blank" : undefined).expected =
        "a value";
      return;
    }
    const fault = cursor.cutShort ?? cursor.report("unexpected-end", end, end);
    if (fault.code === "unexpected-end") fault.variant = undefined;
    fault.expected ??= this.expectation();
    fault.related = top.start;
    const filler = state === "colon" ? ":null" : state === "value" ? "null" : "";
    const closing = filler + stack.map(closerOf).reverse().join("");
    const edits = (fault.fix ??= { edits: [], guess: true }).edits;
    if (comma >= 0) edits.push({ offset: comma, end: comma + 1, text: "" });
    edits.push({ offset: previousEnd, end: previousEnd, text: closing });
    edits.sort((a, b) => a.offset - b.offset || a.end - b.end);
    if (filler) visitor?.scalar(null, previousEnd, previousEnd);
    for (let depth = stack.length; visitor && depth > 0; depth--) visitor.close(end, false);
  }

  private exceed(code: Code, limit: number, at: number): void {
    const fault = this.cursor.report(code, at, at + 1);
    fault.about = limit.toLocaleString("en-US");
    if (code === "key-limit") fault.related = this.top?.start;
    this.stopped = true;
  }
}

function closerOf(container: Container): string {
  return container.isObject ? "}" : "]";
}
