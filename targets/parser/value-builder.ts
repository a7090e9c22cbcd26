import { defineMember } from "./fast/read-strict";
import type { ReadOptions } from "./options";
import { isDangerousKey } from "./scan/keys";
import type { Visitor } from "./walk/reader";

/** Builds the value of a walk. This is the slower way, for documents that need a dialect, `allow` or a key policy. */
export class ValueBuilder implements Visitor {
  value: unknown = undefined;
  private readonly stack: object[] = [];
  private name = "";

  constructor(private readonly options: ReadOptions) {}

  open(type: "array" | "object"): void {
    const container = type === "array" ? [] : {};
    this.scalar(container);
    this.stack.push(container);
  }

  close(): void {
    this.stack.pop();
  }

  key(name: string): void {
    this.name = name;
  }

  scalar(value: unknown): void {
    const { name, options } = this;
    const parent = this.stack.at(-1);
    if (parent === undefined) this.value = value;
    else if (Array.isArray(parent)) parent.push(value);
    else if (!(name in parent)) (parent as Record<string, unknown>)[name] = value;
    else if (options.dangerousKeys === "drop" && isDangerousKey(name)) return;
    else if (options.duplicateKeys !== "first" || !Object.hasOwn(parent, name))
      defineMember(parent, name, value);
  }
}
