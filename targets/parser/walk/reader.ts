import type { Code } from "../codes";
import type { Limits } from "../limits";
import { spaceEnd } from "../scan/characters";
import type { Cursor } from "../scan/cursor";
import type { Edit } from "../fault";
import type { Scalar } from "../scan/words";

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

/** An array or an object that is still open. */
export interface Container {
  start: number;
  isObject: boolean;
  /** It stands where a key should. */
  isKey: boolean;
  keyCount: number;
  /** Where each key was first used; kept only when warnings are wanted. */
  keys: Map<string, number> | undefined;
}

/** Where a walk stands in the grammar. */
export class Reader {
  readonly stack: Container[] = [];
  top: Container | undefined = undefined;
  state: State = "value";
  documentStart = 0;
  /** The end of the last token. */
  previousEnd = 0;
  /** The offset of a comma that no item has followed yet, or -1. */
  comma = -1;
  /** The edit that turns a stand-in such as `;` into a comma, until an item shows that one is needed. */
  standIn: Edit | undefined = undefined;
  /** Stray characters came last. They may stand for whatever now seems missing, so that goes unreported. */
  excused = false;
  /** Closing brackets beyond those needed, counted at the first doubt; negative if some are missing. */
  surplus: number | undefined = undefined;
  stopped = false;

  constructor(
    readonly cursor: Cursor,
    readonly limits: Limits,
    readonly visitor: Visitor | undefined,
  ) {}

  /** Enters the container whose bracket is here. */
  open(isObject: boolean, isKey: boolean): void {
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

  /** Leaves the innermost container. */
  close(end: number): void {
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

  /** What may come next, in words. */
  expectation(): string {
    const { state, top } = this;
    if (state === "colon") return "':'";
    if (state === "value" || !top) return "a value";
    if (state === "separator") return top.isObject ? "',' or '}'" : "',' or ']'";
    if (this.comma >= 0) return top.isObject ? "a key" : "a value";
    return top.isObject ? "a key or '}'" : "a value or ']'";
  }

  /** Reports a limit, which ends the walk. */
  exceed(code: Code, limit: number, at: number): void {
    const fault = this.cursor.report(code, at, at + 1);
    fault.about = limit.toLocaleString("en-US");
    if (code === "key-limit") fault.related = this.top?.start;
    this.stopped = true;
  }
}
