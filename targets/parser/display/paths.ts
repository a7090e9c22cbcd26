import type { Visitor } from "../walk/reader";
import { shorten, visible } from "./visible";

/** A place in a document. Paths share their parents, so finding them all takes linear time at any depth. */
export interface Path {
  parent: Path | undefined;
  step: string | number;
}

const MOST_STEPS = 100;
const LONGEST_KEY = 200;

/** Spells a path as in `$.users[0]["first name"]`. Redaction writes each key as `*`. */
export function spellPath(path: Path | undefined, redact: boolean | undefined): string {
  let spelled = "";
  for (let count = 0; path && count < MOST_STEPS; count++, path = path.parent) {
    const { step } = path;
    if (typeof step === "number") spelled = `[${step}]${spelled}`;
    else if (redact) spelled = `.*${spelled}`;
    else {
      const key = shorten(step, LONGEST_KEY);
      spelled = (/^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${visible(JSON.stringify(key))}]`) + spelled;
    }
  }
  return `$${path ? "…" : ""}${spelled}`;
}

/** Follows a walk to find the paths of some offsets, which must be in order. */
export class PathFinder implements Visitor {
  private readonly found: (Path | undefined)[] = [];
  /** For each open container its path, and the index of its next element, or -1 in an object. */
  private readonly stack: { path: Path | undefined; next: number }[] = [];
  /** The path of the gap before the next token: the property's after a key, otherwise the container's. */
  private here: Path | undefined = undefined;

  constructor(private readonly offsets: readonly number[]) {}

  open(type: "array" | "object", start: number): void {
    this.enter(start);
    this.stack.push({ path: this.here, next: type === "array" ? 0 : -1 });
  }

  close(end: number, isWritten: boolean): void {
    this.assign(isWritten ? end : end + 1);
    this.stack.pop();
    this.here = this.stack.at(-1)?.path;
  }

  key(name: string, start: number): void {
    this.assign(start);
    this.here = { parent: this.stack.at(-1)?.path, step: name };
  }

  scalar(_value: unknown, start: number, end: number): void {
    this.enter(start);
    // A missing value is reported at the token after it, and belongs to its property.
    if (start === end) return;
    this.assign(end);
    this.here = this.stack.at(-1)?.path;
  }

  /** The path of each offset. */
  finish(): (Path | undefined)[] {
    this.assign(Infinity);
    return this.found;
  }

  private enter(start: number): void {
    this.assign(start);
    const top = this.stack.at(-1);
    if (top && top.next >= 0) this.here = { parent: top.path, step: top.next++ };
  }

  private assign(before: number): void {
    while (this.offsets[this.found.length] < before) this.found.push(this.here);
  }
}
